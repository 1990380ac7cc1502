namespace Do;

/// <summary>
/// What was registered: a key, a lifetime and a way to build. It holds nothing that was built, so clones share copies of it.
/// The state of one injector is in the <see cref="Binding"/>.
/// </summary>
internal abstract class Definition(ServiceKey key, Lifetime lifetime, SourceLine source)
{
    public ServiceKey Key { get; set; } = key;

    public Lifetime Lifetime { get; set; } = lifetime;

    public SourceLine Source { get; } = source;

    /// <summary>The module that the service belongs to, which decides who sees it.</summary>
    public ModuleInfo? Module { get; set; }

    /// <summary>The module whose code the provider is, which decides what it sees. It differs for decorators and overrides.</summary>
    public ModuleInfo? Viewpoint { get; set; }

    public ServiceOptions Options { get; set; } = ServiceOptions.None;

    /// <summary>All that the provider invokes, or null if only running it can tell.</summary>
    public Dependency[]? Dependencies { get => field ??= Declaration.Complete(); set; }

    /// <summary>What the provider is known to invoke, even if it may invoke more through an injector that it hands on.</summary>
    public Dependency[] KnownDependencies => Dependencies ?? Declaration.Known();

    /// <summary>Where generated code describes the provider, if it does.</summary>
    public Declaration Declaration { get; set; }

    /// <summary>Whether <see cref="Build"/> works. If not, only <see cref="BuildAsync"/> does.</summary>
    public virtual bool CanBuild => true;

    /// <summary>Whether <see cref="BuildAsync"/> works. A definition with both awaits its dependencies under <c>InvokeAsync</c>.</summary>
    public virtual bool CanBuildAsync => false;

    public abstract object? Build(Injector injector, Binding binding);

    public virtual Task<object?> BuildAsync(Injector injector, Binding binding, CancellationToken cancellationToken) =>
        Task.FromResult(Build(injector, binding));

    /// <summary>The delegate that builds a proven transient.</summary>
    public virtual Func<Injector, object?> MakeShortcut(Binding binding) => injector => Build(injector, binding);

    /// <summary>A copy for clones, which later changes to the original do not reach.</summary>
    public virtual Definition Copy() => (Definition)MemberwiseClone();
}
