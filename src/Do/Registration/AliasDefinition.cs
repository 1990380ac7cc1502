namespace Do;

/// <summary>A second key for another service. It has that service's lifetime, whichever of the two is registered first.</summary>
internal sealed class AliasDefinition : Definition
{
    public AliasDefinition(ServiceKey key, SourceLine source, ServiceKey target)
        : base(key, Lifetime.Transient, source)
    {
        Target = target;
        Dependencies = [new(target, DependencyKind.Required)];
    }

    public ServiceKey Target { get; }

    public override bool CanBuildAsync => true;

    /// <summary>Follows aliases to the service at their end. Returns null if it is missing, or if they form a loop.</summary>
    public static Binding? Follow(Binding binding, Scope scope)
    {
        HashSet<Binding>? seen = null;
        Binding? current = binding;
        for (var hops = 0; current?.Origin is AliasDefinition alias; hops++)
        {
            if (hops > 8 && !(seen ??= []).Add(current))
            {
                return null;
            }

            current = Lookup.Find(scope, alias.Viewpoint, alias.Target);
        }

        return current;
    }

    /// <summary>The lifetime of an alias, decorated or not, when it is invoked from the scope.</summary>
    public static Lifetime LifetimeOf(Binding binding, Scope scope)
    {
        var target = Follow(binding, binding.Scope);

        // Where the scope has replaced the target, the alias passes each call on, so that both keys still agree.
        var isReplaced = scope != binding.Scope && binding.Inner is null && Follow(binding, scope) != target;
        return target is null || isReplaced ? Lifetime.Transient : target.Definition.Lifetime;
    }

    public override object? Build(Injector injector, Binding binding) => Resolver.Invoke(injector, Target.Type, Target.Name);

    public override async Task<object?> BuildAsync(Injector injector, Binding binding, CancellationToken cancellationToken) =>
        await AsyncResolver.InvokeAsync(injector, Target, CancellationToken.None).ConfigureAwait(false);
}
