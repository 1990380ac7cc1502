using Do.CompilerServices;

namespace Do;

/// <summary>A service that generated code builds.</summary>
internal abstract class WiredDefinition(ServiceKey key, Lifetime lifetime, SourceLine source) : Definition(key, lifetime, source)
{
    public override bool CanBuildAsync => true;

    private WiringTable Table => Declaration.Table!;

    private Func<Injector, object> Provider => field ??= Table.Provider(Declaration.Site) ?? (i => Table.Construct(Declaration.Site, i, Array.ConvertAll(Needs, need => need.Dependency.Kind switch
    {
        _ when !need.IsKnown => null,
        DependencyKind.Required => Resolver.Invoke(i, need.Dependency.Key.Type, need.Dependency.Key.Name),
        DependencyKind.Optional => Resolver.TryInvoke(i, need.Dependency.Key),
        _ => need.InvokeAsync(i).AsTask().GetAwaiter().GetResult(),
    }))!);

    private Need[] Needs => field ??= Table.Needs(Declaration.Site);

    public override object? Build(Injector injector, Binding binding) => Checked(Provider(injector));

    public override async Task<object?> BuildAsync(Injector injector, Binding binding, CancellationToken cancellationToken)
    {
        var needs = Needs;
        var awaited = new object?[needs.Length];
        for (var i = 0; i < needs.Length; i++)
        {
            awaited[i] = await needs[i].InvokeAsync(injector).ConfigureAwait(false);
        }

        return Checked(Table.Construct(Declaration.Site, injector, awaited));
    }

    public override Func<Injector, object?> MakeShortcut(Binding binding) =>
        binding.Shortcut ?? Table.CreateChain(Declaration.Site)?.Attach(binding, Provider) ?? Provider;

    protected abstract bool IsService(object? instance);

    // A table is untyped, and what is filed under a key is later cast without a check.
    private object? Checked(object? instance) => IsService(instance) ? instance : throw WiringErrors.OutOfDate(Source);
}

internal sealed class WiredDefinition<T>(NamedKey<T> key, Lifetime lifetime, SourceLine source) : WiredDefinition(key.Untyped, lifetime, source)
    where T : notnull
{
    protected override bool IsService(object? instance) => instance is T;
}
