namespace Do;

/// <summary>Takes a module's services and decorators out of a scope, to make room for its replacement.</summary>
internal static class ModuleRemoval
{
    /// <summary>The caller holds the monitor of the scope's registry.</summary>
    public static void Remove(Scope scope, string module)
    {
        var registry = scope.Registry!;
        scope.Tree.BeginChanges();
        foreach (var binding in registry.All.Bindings)
        {
            if (binding.Definition.Module?.Name == module)
            {
                registry.Overrides.Remove(binding.Key);
                registry.Remove(binding);
                Invalidation.Retire(scope, binding);
                continue;
            }

            foreach (var handle in registry.Overrides.GetValueOrDefault(binding.Key) ?? [])
            {
                if (handle.Replaced is { } replaced && IsDecoratedBy(replaced, module))
                {
                    handle.Replaced = Strip(replaced, module);
                    handle.Replaced?.Layers().Where(layer => layer.IsValue).ToList().ForEach(layer => Invalidation.Retire(scope, layer));
                }
            }

            if (IsDecoratedBy(binding, module))
            {
                if (Strip(binding, module) is { } stripped)
                {
                    registry.Put(stripped);
                }
                else
                {
                    registry.Remove(binding);
                }

                Invalidation.Retire(scope, binding);
            }
        }
    }

    private static bool IsDecoratedBy(Binding binding, string module) => binding.Layers().Any(layer => IsDecoratorOf(layer, module));

    private static bool IsDecoratorOf(Binding layer, string module) => layer.Definition is DecoratorDefinition && layer.Definition.Viewpoint?.Name == module;

    // Returns null if all that the scope added to a parent's service was the module's decorators.
    private static Binding? Strip(Binding binding, string module)
    {
        var kept = binding.Layers().Where(layer => !IsDecoratorOf(layer, module)).ToList();
        if (kept.Count == 0)
        {
            return null;
        }

        var origin = kept[^1].Definition;
        var innermost = origin is DecoratorDefinition decorator
            ? Decoration.AroundInherited(binding.Scope, decorator, Lookup.Inherited(binding.Scope, binding.Key) ?? binding)
            : new Binding(binding.Scope, origin);
        (innermost.Order, innermost.StandsIn) = (binding.Order, binding.StandsIn);
        Values.Hold(innermost);
        return Decoration.Rewrap(innermost, kept);
    }
}
