namespace Do;

/// <summary>Adds definitions to an injector.</summary>
internal static class Registrar
{
    public static Registration<T> Add<T>(Injector injector, Definition definition)
        where T : notnull => new(Add(injector, definition));

    private static Binding Add(Injector injector, Definition definition)
    {
        ArgumentNullException.ThrowIfNull(injector);
        var scope = injector.Scope;
        var module = injector.Module;
        if (module is not null)
        {
            definition.Module = definition.Viewpoint = module;
        }

        var registry = scope.EnsureRegistry();
        var binding = new Binding(scope, definition);
        var load = module?.LoadInto(scope);
        lock (registry)
        {
            registry.CheckWritable(definition.Key);
            if (load is not null)
            {
                load.Stage(binding);
                Builds.HoldValue(binding);
            }
            else
            {
                var entry = scope.Parent is null ? binding : FillPlaceholder(injector, binding);
                if (registry.Find(entry.Key) is { } existing)
                {
                    throw UsageErrors.Duplicate(existing.Origin, definition);
                }

                // Held first, so that whoever finds the binding finds its node too.
                Builds.HoldValue(binding);
                registry.Add(entry);
            }
        }

        if (load is null)
        {
            scope.Tree.Events?.Registered(binding);
        }

        return binding;
    }

    // What a scope supplies for a placeholder stays scoped, and takes over the placeholder's options and decorators.
    private static Binding FillPlaceholder(Injector injector, Binding supplied)
    {
        var definition = supplied.Definition;
        if (Lookup.Find(supplied.Scope.Parent!, injector.Module, definition.Key) is not { Origin: PlaceholderDefinition placeholder } declared)
        {
            return supplied;
        }

        (definition.Key, definition.Module, definition.Options) = (placeholder.Key, placeholder.Module, placeholder.Options);
        if (definition.Lifetime == Lifetime.Singleton)
        {
            definition.Lifetime = Lifetime.Scoped;
        }

        var entry = declared.Inner is null ? supplied : Decoration.Rewrap(supplied, declared.Layers().SkipLast(1));
        entry.StandsIn = true;
        return entry;
    }
}
