namespace Do;

/// <summary>Builds transients on the tracked path, and decides whose they are.</summary>
internal static class Transients
{
    public static object? Build(Injector from, Binding binding, bool asInner)
    {
        var asker = Trail.Asker(from);
        if (!binding.Definition.CanBuild)
        {
            return Resolver.WaitForAsync(from, binding, Lifetime.Transient, asker, asInner);
        }

        var node = Begin(from, binding, asker, BuildMode.Invoked, asInner);
        var instance = Builder.Run(node);
        return Recorder.RecordTransient(from, node, asInner) ? instance : Build(from, binding, asInner);
    }

    public static Node Begin(Injector from, Binding binding, Step? asker, BuildMode mode, bool asInner)
    {
        var scope = from.Scope;
        var holder = HolderOf(from);
        if (holder is not null || scope.Rare?.Opener is not null || from.Asker is { IsKeptTransient: true })
        {
            Recorder.Record(from, binding.Token, asInner);
        }

        Cycles.CheckAncestors(asker, binding, scope);
        var node = new Node(scope, binding, Lifetime.Transient, asker, mode);
        if (holder is not null)
        {
            node.EnsureRare().Holder = holder;
        }

        // It belongs to the singleton that is being built, or else to the scope. The root keeps only what it builds for a host.
        var isOwned = holder is { Lifetime: Lifetime.Singleton } ? holder.IsBuilding
            : scope.Parent is not null || from.Context is ScopeView { Keeps: true } || from.Asker is { IsBuilding: true, IsKeptTransient: true };
        Builds.Begin(node, isOwned);
        return node;
    }

    // A singleton's provider may use the root that it captured, and is then found on the trail.
    private static Node? HolderOf(Injector from) => from.Asker is { } asker ? asker.Holder
        : from.Scope.Parent is null && Trail.Current.Top.NearestNode() is { } build && build.Scope == from.Scope ? build.Holder
        : null;
}
