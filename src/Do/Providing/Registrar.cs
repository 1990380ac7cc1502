namespace Do;

/// <summary>Adds definitions to an injector.</summary>
internal static class Registrar
{
    public static Binding Add(Injector injector, Definition definition)
    {
        ArgumentNullException.ThrowIfNull(injector);
        var scope = injector.Scope;
        var (module, registry, load) = (injector.Module, scope.EnsureRegistry(), default(Staging));
        if (module is not null)
        {
            (definition.Module, definition.Viewpoint, load) = (module, module, Staging.Of(injector));
        }

        var placeholder = scope.Parent is not null && load is null ? TakeOverPlaceholder(scope.Parent, module, definition) : null;

        // A request that only supplies values keeps the root's links.
        if (scope.Parent is not null && (placeholder is not { Inner: null } || definition is not ValueDefinition))
        {
            Linked.Unlink(scope);
        }

        // The host may have freed the key.
        if (scope.Tree.Host is { IsFixed: false } host && registry.Find(definition.Key) is not null)
        {
            host.CatchUp(scope.Tree);
        }

        var binding = new Binding(scope, definition);
        lock (registry)
        {
            UsageErrors.ThrowIfReadOnly(scope, definition);
            var holder = load is null ? registry.Find(definition.Key) : load.Find(definition.Key);
            if (holder is not null && !Rivals.Wins(definition, holder))
            {
                return holder;
            }

            // Held first, so that whoever finds the binding finds its node too.
            if (binding.IsValue)
            {
                Values.Hold(binding);
            }

            if (load is not null)
            {
                Stage(load, binding, holder);
                return binding;
            }

            if (holder is not null)
            {
                Rivals.Replace(holder, binding);
            }
            else
            {
                registry.Add(placeholder is null ? binding : StandIn(binding, placeholder));
            }
        }

        scope.Tree.Events?.Registered(binding.Key, binding.Lifetime);
        return binding;
    }

    private static void Stage(Staging load, Binding binding, Binding? loser)
    {
        if (loser is not null)
        {
            Rivals.Drop(load, loser);
        }

        load.Add(binding);
    }

    private static Binding StandIn(Binding binding, Binding placeholder)
    {
        var entry = placeholder.Inner is null ? binding : Decoration.Rewrap(binding, placeholder.Layers());
        entry.StandsIn = true;
        return entry;
    }

    // What a scope supplies for a placeholder stays scoped, and takes over the placeholder's options and decorators.
    private static Binding? TakeOverPlaceholder(Scope parent, ModuleInfo? module, Definition definition)
    {
        if (Lookup.Find(parent, module, definition.Key) is not { Origin: PlaceholderDefinition placeholder } declared)
        {
            return null;
        }

        (definition.Key, definition.Module, definition.Options) = (placeholder.Key, placeholder.Module, placeholder.Options);
        definition.Lifetime = definition.Lifetime == Lifetime.Singleton ? Lifetime.Scoped : definition.Lifetime;
        return declared;
    }
}
