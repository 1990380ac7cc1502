using Do.CompilerServices;

namespace Do;

/// <summary>
/// What was registered: a key, a lifetime and a way to build. It holds nothing that was built, so clones share copies of it.
/// To build, the injector gets each of its <see cref="Inputs"/> and passes them to <see cref="Construct"/>.
/// </summary>
internal abstract class Definition(ServiceKey key, Lifetime lifetime, SourceLine source)
{
    // Apart, they leave no padding.
    private readonly string _file = source.File;
    private readonly int _line = source.Line;

    public ServiceKey Key = key;

    public Lifetime Lifetime = lifetime;

    public SourceLine Source => new(_file, _line);

    /// <summary>The module that the service belongs to, which decides who sees it.</summary>
    public ModuleInfo? Module;

    /// <summary>The module whose code the provider is, which decides what it sees. It differs for decorators and overrides.</summary>
    public ModuleInfo? Viewpoint;

    public ServiceOptions Options = ServiceOptions.None;

    /// <summary>Where generated code describes the provider, if it does. It is read on demand, so registering does not pay for it.</summary>
    public IDeclarations? Table;

    public int Site;

    /// <summary>The open generic that it is a closed type of, if any. Such a registration gives way to any other.</summary>
    public OpenGeneric? ClosedFrom { get; init; }

    /// <summary>What the provider is declared to invoke, or null if only running it can tell.</summary>
    public Need[]? Needs { get => field ?? (Table is null ? null : field = ReadNeeds()); protected init; }

    /// <summary>Whether <see cref="Needs"/> is all that the provider can invoke.</summary>
    public bool IsDeclared => Needs is { } needs && !Need.HasUnknown(needs);

    /// <summary>The services that it is known to depend on, <c>DependsOn</c> included.</summary>
    public IEnumerable<Need> KnownNeeds => Options.Prerequisites.Concat(Needs ?? []).Where(need => need.IsService).Select(need => need.For(Key));

    public virtual Need[] Inputs => [];

    public virtual Yield Yield => Table?.Yields(Site) ?? Yield.Unknown;

    /// <summary>Whether <see cref="Construct"/> works. If not, only <see cref="ConstructAsync"/> does.</summary>
    public bool CanBuild { get; protected init; } = true;

    /// <summary>Whether, under <c>InvokeAsync</c>, it awaits what it needs and so never blocks a thread for it.</summary>
    public virtual bool CanBuildAsync => true;

    public abstract object? Construct(Injector injector, object?[] inputs);

    public virtual Task<object?> ConstructAsync(Injector injector, object?[] inputs, CancellationToken token) => Task.FromResult(Construct(injector, inputs));

    /// <summary>A copy for clones, which later changes to the original do not reach.</summary>
    public virtual Definition Copy() => (Definition)MemberwiseClone();

    private Need[]? ReadNeeds()
    {
        try
        {
            return Table?.Needs(Site);
        }
        catch (TypeInitializationException)
        {
            // A key is a static field of a class that failed to initialize. Running the provider reports that, with its path.
            return null;
        }
    }
}
