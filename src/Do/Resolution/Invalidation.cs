namespace Do;

/// <summary>
/// Takes out of use whatever was built on something that has changed. It goes down the tree of scopes, one gate at a time.
/// A build in flight is marked stale, and is not cached when it ends. Call <see cref="ScopeTree.BeginChanges"/> and change the table first.
/// </summary>
internal static class Invalidation
{
    /// <summary>The binding no longer stands for its key in the scope: parks its instances there, and displaces their users.</summary>
    public static void Retire(Scope scope, Binding binding)
    {
        var layers = binding.Layers().ToArray();
        if (binding.Scope == scope && !binding.IsHosted)
        {
            using (scope.Gate.Enter())
            {
                foreach (var layer in layers)
                {
                    layer.IsRetired = true;
                }
            }
        }

        Spread(scope, AliasesRedirected(scope, binding), (level, changed) =>
        {
            foreach (var node in layers.SelectMany(layer => NodesOf(layer, level, level == scope)))
            {
                changed.Add(node);
                if (node.Scope == level && !node.IsToken)
                {
                    Mark(node, NodeState.Parked);
                }
            }
        });
    }

    /// <summary>A decorator now stands for the binding's key in the scope: its instances stay, and their users are displaced.</summary>
    public static void DisplaceUsers(Scope scope, Binding binding) =>
        Spread(scope, AliasesRedirected(scope, binding), (level, changed) => changed.AddRange(NodesOf(binding, level, level == scope)));

    /// <summary>Displaces the nodes and their users, in the scope and below it.</summary>
    public static void Displace(Scope scope, params List<Node> nodes)
    {
        var byScope = nodes.Where(node => !node.IsToken).ToLookup(node => node.Scope);
        Spread(scope, [.. nodes.Where(node => node.IsToken)], (level, changed) =>
        {
            foreach (var node in byScope[level])
            {
                changed.Add(node);
                Mark(node, NodeState.Displaced);
            }
        });
    }

    /// <summary>
    /// The nodes that stand for a binding in one scope. Those that all scopes share count for the top one only. Once there are links the
    /// token is always among them, because a link may stand for an edge to it that is not written yet.
    /// </summary>
    public static IEnumerable<Node> NodesOf(Binding binding, Scope level, bool isTop)
    {
        Node?[] nodes = [isTop ? binding.Node : null, !isTop ? null : level.Tree.HasLinks ? binding.Token : binding.TokenIfAny, binding.IsValue ? null : level.Nodes.Latest(binding, Lifetime.Scoped)];
        return nodes.OfType<Node>();
    }

    // A parent's alias keeps its instance, but in this scope it now leads somewhere else.
    private static List<Node> AliasesRedirected(Scope scope, Binding binding) => binding.Scope == scope
        ? []
        : [.. scope.Parent!.FromRoot()
            .SelectMany(level => level.Registry?.All.Aliases ?? [])
            .Where(alias => alias.LifetimeIn(scope) == Lifetime.Transient)
            .Select(alias => alias.Node)
            .OfType<Node>()];

    private static void Spread(Scope scope, List<Node> changed, Action<Scope, List<Node>> seed)
    {
        var inherited = changed.Count;
        using (scope.Gate.Enter())
        {
            seed(scope, changed);

            // Also if it holds nothing: a value that a parent has supplied may now shadow what is no placeholder any more.
            Linked.UnlinkHeld(scope);
            if (changed.Count > 0 && scope.Nodes.Count > 0)
            {
                var index = scope.EnsureRare().Dependents ??= new(scope.Nodes.ToList());
                for (var i = 0; i < changed.Count; i++)
                {
                    changed.AddRange(index.Take(changed[i]).Where(user => Mark(user, NodeState.Displaced)));
                }
            }

            // A scope that opens too late to be listed below must not use a link that was made halfway through the change.
            if (scope.Parent is null)
            {
                scope.Tree.NextEpoch();
            }
        }

        foreach (var child in scope.Children)
        {
            Spread(child, changed, seed);
        }

        changed.RemoveRange(inherited, changed.Count - inherited);
    }

    // Returns whether the node may have users of its own. In a scope that is closing, those with no hooks outlast a stopped one.
    private static bool Mark(Node node, NodeState state)
    {
        if (node.IsBuilding)
        {
            // The tracked builds that are waiting for this one have no edge to it yet.
            foreach (var build in node.Lineage().TakeWhile(step => step.Kind != StepKind.Handoff).OfType<Node>().TakeWhile(build => build.IsBuilding))
            {
                build.EnsureRare().IsStale = true;
            }

            return true;
        }

        if (node.IsLive)
        {
            node.BecomeUnlessStopped(state);
            return true;
        }

        return node.State is NodeState.Stopping or NodeState.Stopped || node.IsSpentTransient;
    }
}
