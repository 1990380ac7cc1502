namespace Do;

/// <summary>Puts decorators around bindings.</summary>
internal static class Decoration
{
    public static void Add(Injector injector, DecoratorDefinition decorator)
    {
        ArgumentNullException.ThrowIfNull(injector);
        var scope = injector.Scope;
        var registry = scope.EnsureRegistry();
        decorator.Viewpoint = injector.Module;
        scope.Tree.Host?.CatchUp(scope.Tree);
        Linked.Unlink(scope);
        lock (registry)
        {
            UsageErrors.ThrowIfReadOnly(scope, decorator);
            scope.Host?.CheckChange(decorator.Key, "decorated");
            if (Staging.Of(injector) is { } load)
            {
                load.Decorators.Add(decorator);
            }
            else
            {
                Apply(scope, Lookup.Find(injector, decorator.Key) ?? throw LookupErrors.NothingTo("decorate", injector, decorator.Key), decorator);
            }
        }
    }

    /// <summary>Decorates a binding that the scope sees. The caller holds the monitor of the scope's registry.</summary>
    public static void Apply(Scope scope, Binding target, DecoratorDefinition decorator)
    {
        var registry = scope.Registry!;
        scope.Tree.BeginChanges();
        if (target.Scope != scope || target.IsHosted)
        {
            registry.Add(AroundInherited(scope, decorator, target));
        }
        else
        {
            registry.Put(Wrap(target, decorator));

            // The decorator is to outlast any override that is active now.
            foreach (var handle in registry.Overrides.GetValueOrDefault(target.Key) ?? [])
            {
                handle.Replaced = handle.Replaced is { } replaced
                    ? Wrap(replaced, decorator)
                    : AroundInherited(scope, decorator, Lookup.Inherited(scope, target.Key) ?? target);
            }
        }

        Invalidation.DisplaceUsers(scope, target);
    }

    /// <summary>Puts another binding in the place of the last of the layers, which come outermost first.</summary>
    public static Binding Rewrap(Binding inner, IEnumerable<Binding> layers) =>
        layers.Reverse().Skip(1).Aggregate(inner, (wrapped, layer) => Wrap(wrapped, (DecoratorDefinition)layer.Definition));

    /// <summary>Puts the decorator around a service of a parent scope or of the host.</summary>
    public static Binding AroundInherited(Scope scope, DecoratorDefinition decorator, Binding inherited) =>
        new(scope, decorator.AroundInherited(inherited.Definition, inherited.Lifetime, inherited.Origin.Options.Tags)) { StandsIn = true };

    private static Binding Wrap(Binding inner, DecoratorDefinition decorator)
    {
        // A scope may still find the inner binding in an outgrown table.
        using (inner.Scope.Gate.Enter())
        {
            inner.Hide();
        }

        return new(inner.Scope, decorator.Around(inner.Definition), inner) { Order = inner.Order, StandsIn = inner.StandsIn };
    }
}
