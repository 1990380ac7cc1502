namespace Do;

internal static class Cloning
{
    /// <summary>Returns a new scope with the same registrations, under new copies of the scope's parents.</summary>
    public static Scope Clone(Scope source, InjectorOptions options)
    {
        Scope? clone = null;
        foreach (var level in source.FromRoot())
        {
            clone = clone is null ? new Injector(options).Scope : clone.CreateChild(level.Name);
            if (level.Registry is { } registry)
            {
                clone.EnsureRegistry().Follow(registry.ToBlueprint());
            }
        }

        clone!.Tree.Tip = clone;
        clone.Tree.Host = source.Tree.Host;
        return clone;
    }
}
