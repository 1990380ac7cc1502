namespace Do;

internal static class Cloning
{
    /// <summary>Returns a new scope with the same registrations, under new copies of the scope's parents.</summary>
    public static Scope Clone(Scope source, InjectorOptions options)
    {
        Scope? clone = null;
        foreach (var level in source.FromRoot())
        {
            clone = clone is null ? new Injector(options).Scope : Stops.OpenScope(clone, level.Name);
            if (level.Parent is null && source.Tree.Host is { } host)
            {
                clone.Tree.Join(host);
            }

            if (level.Registry is { } registry)
            {
                Linked.Unlink(clone);
                clone.EnsureRegistry().Follow(registry.ToBlueprint());

                // Binding a key later would take this registry's monitor, perhaps under the root's, and an override takes them the other way.
                _ = level.Parent is null ? null : clone.Registry!.All;
            }
        }

        clone!.Tree.Tip = clone;
        return clone;
    }
}
