namespace Do;

/// <summary>
/// Records the edges of the graph. An edge is added first and checked afterwards, while an override first changes the table
/// and then follows the edges. Both pass the scope's gate in between, so one of the two always sees the other.
/// </summary>
internal static class Recorder
{
    /// <summary>
    /// Notes that whoever received <paramref name="from"/> now holds the target's instance. Returns false if it must not have it,
    /// because a partial shutdown that did not see this edge is about to stop it.
    /// </summary>
    public static bool Record(Injector from, Node target, bool asInner)
    {
        if (from.Scope.Rare?.Opener is ({ IsBuilding: true } or { Holder: { Lifetime: Lifetime.Singleton, IsLive: true } }) and var opener)
        {
            // An instance of the opened scope does not outlive it, so its registration stands for it.
            var isOuter = opener.Scope.IsWithin(target.Scope);
            if ((isOuter || opener.Scope.IsWithin(target.Binding.Scope)) && !Record(opener, isOuter ? target : target.Binding.Token, asInner))
            {
                return false;
            }
        }

        return from.Asker is not { } asker || Record(asker, target, asInner);
    }

    /// <summary>Notes the use of a service whose instance the injector does not share.</summary>
    public static void Record(Injector from, Binding target, bool asInner)
    {
        if (from.Asker is not null || from.Scope.Rare is not null)
        {
            Record(from, target.Token, asInner);
        }
    }

    /// <inheritdoc cref="Record(Injector, Node, bool)"/>
    public static bool Record(Node asker, Node target, bool asInner)
    {
        // Most transients are not kept, so what they invoke counts for their holder too.
        if (asker.Holder is { } holder)
        {
            Link(holder, target, asInner);
        }

        if (KeeperOf(asker) is { } keeper)
        {
            Link(keeper, target, asInner);
        }

        return target.Rare is not { IsDoomed: true };
    }

    /// <summary>Records a transient that was just built.</summary>
    public static bool RecordTransient(Injector from, Node node, bool asInner) =>
        node.State != NodeState.Discarded ? Record(from, node, asInner) : from.Asker is not { } asker || RecordTransient(asker, node, asInner);

    /// <summary>The same for the build that asked. A transient that is not kept leaves its dependencies to one that is.</summary>
    public static bool RecordTransient(Node user, Node node, bool asInner)
    {
        if (node.State != NodeState.Discarded)
        {
            return Record(user, node, asInner);
        }

        if (KeeperOf(user) is not { } keeper)
        {
            return true;
        }

        // Most keepers are not kept either, so the work waits until that is known. A change looks through the node meanwhile.
        if (keeper.IsBuilding)
        {
            // Where the edge came before the build, a partial shutdown has followed it, so a deep chain is not searched at every level.
            var mayBeDoomed = Add(keeper, node) ? keeper.Scope.Tree.HasChanges : node.Rare is { IsDoomed: true };
            return !mayBeDoomed || !EdgesOf(node).Any(used => used.Rare is { IsDoomed: true });
        }

        node.EnsureRare().Keeper = keeper;
        return Inherit(keeper, node);
    }

    /// <summary>Gives a transient that is kept the dependencies of those that were made for the node and are not.</summary>
    public static bool Inherit(Node keeper, Node node)
    {
        var isAllowed = true;
        foreach (var used in node.Dependencies.ToArray<Node>())
        {
            isAllowed &= used.IsSpentTransient ? RecordTransient(keeper, used, asInner: true) : node == keeper || Record(keeper, used, asInner: true);
            if (used.IsTransientInstance)
            {
                Record(keeper, used.Binding.Token, asInner: true);
            }
        }

        return isAllowed;
    }

    /// <summary>What the node depends on, with what it has yet to inherit.</summary>
    public static IEnumerable<Node> EdgesOf(Node node)
    {
        var edges = node.Dependencies.ToArray<Node>();
        if (!Array.Exists(edges, used => used.IsSpentTransient))
        {
            return edges;
        }

        var seen = edges.ToHashSet();
        List<Node> found = [.. edges];
        for (var i = 0; i < found.Count; i++)
        {
            found.AddRange(found[i].IsSpentTransient ? found[i].Dependencies.ToArray<Node>().Where(seen.Add) : []);
        }

        return found.Select(used => used.IsSpentTransient ? used.Binding.Token : used);
    }

    /// <summary>Notes which registration an undeclared provider asked for, whether or not it then gets it.</summary>
    public static void Learn(Node asker, Binding target)
    {
        // A binding must not keep a scope below its own alive.
        var source = asker.Binding;
        if (Trail.Current.Top.Work is not Binding { IsHosted: false } && (source.Scope.IsWithin(target.Scope) ? target : Lookup.FindExact(source.Scope, target.Key)) is { } used)
        {
            using (source.Scope.Gate.Enter())
            {
                source.Uses.Add(used);
            }
        }
    }

    /// <summary>Notes something that stands for edges: a link, or a transient that is not known to be kept. Returns whether it is new.</summary>
    public static bool Add(Node source, object standIn)
    {
        if (source.Dependencies.Contains(standIn))
        {
            return false;
        }

        var scope = source.Scope;
        using (scope.Gate.Enter())
        {
            if (source.Dependencies.Add(standIn) && scope.Rare?.Dependents is { } index && standIn is Node node)
            {
                index.Add(source, node);
                index.Add(node);
            }
        }

        return true;
    }

    /// <summary>The transient that a scope holds or may come to hold: the user, or the one that it was made for.</summary>
    public static Node? KeeperOf(Node? user)
    {
        while (user is { Lifetime: Lifetime.Transient, IsKeptTransient: false })
        {
            user = user.Rare?.Keeper;
        }

        return user is { Lifetime: Lifetime.Transient } ? user : null;
    }

    private static void Link(Node source, Node target, bool asInner)
    {
        // A built service may make the same call for ever, and from any thread.
        if (source == target || (!source.IsBuilding && source.Dependencies.Contains(target)))
        {
            return;
        }

        var scope = source.Scope;
        using (scope.Gate.Enter())
        {
            if (!source.Dependencies.Add(target))
            {
                return;
            }

            if (!source.IsBuilding && target.Scope == scope && !target.IsToken)
            {
                scope.EnsureRare().AddLateEdge(source, target);
            }

            scope.Rare?.Dependents?.Add(source, target);
        }

        if (scope.Tree.HasChanges)
        {
            DisplaceIfOutdated(source, target, asInner);
        }
    }

    private static void DisplaceIfOutdated(Node source, Node target, bool asInner)
    {
        if (!target.IsLive || target.Binding.IsRetired || (!asInner && Lookup.FindExact(source.Scope, target.Binding.Key) is { } current && current != target.Binding))
        {
            Invalidation.Displace(source.Scope, source);
        }
    }
}
