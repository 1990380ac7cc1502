namespace Do;

/// <summary>Wraps another definition of the same key. The inner service is built and held apart, so it keeps its hooks.</summary>
internal sealed class DecoratorDefinition(ServiceKey key, SourceLine source, Func<Injector, object, object?> decorator)
    : Definition(key, Lifetime.Singleton, source)
{
    /// <summary>What it wraps, or null if that is the service of a parent scope.</summary>
    public Definition? Inner { get; private set; }

    public override bool CanBuildAsync => true;

    /// <summary>This decorator around a definition of the same scope.</summary>
    public DecoratorDefinition Around(Definition inner)
    {
        var copy = (DecoratorDefinition)base.Copy();
        (copy.Inner, copy.Key, copy.Lifetime, copy.Module) = (inner, inner.Key, inner.Lifetime, inner.Module);
        return copy;
    }

    /// <summary>This decorator around the service of a parent scope.</summary>
    public DecoratorDefinition AroundInherited(Binding inherited)
    {
        var copy = Around(inherited.Definition);
        (copy.Inner, copy.Lifetime) = (null, inherited.Lifetime);
        copy.Options = ServiceOptions.None with { Tags = inherited.Origin.Options.Tags };
        return copy;
    }

    public override object? Build(Injector injector, Binding binding) =>
        decorator(injector, Resolver.Resolve(injector, InnerOf(binding), asInner: true));

    public override async Task<object?> BuildAsync(Injector injector, Binding binding, CancellationToken cancellationToken) =>
        decorator(injector, await AsyncResolver.ResolveAsync(injector, InnerOf(binding), asInner: true, CancellationToken.None).ConfigureAwait(false));

    public override Definition Copy() => Inner is null ? base.Copy() : Around(Inner.Copy());

    private Binding InnerOf(Binding binding) =>
        binding.Inner ?? Lookup.FindExact(binding.Scope.Parent!, Key) ?? throw LookupErrors.Missing(binding.Scope.Parent!.Injector, Key);
}
