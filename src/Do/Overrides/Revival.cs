namespace Do;

/// <summary>Brings an overridden binding back, with each parked instance whose dependencies are still what they were.</summary>
internal static class Revival
{
    public static void Restore(Scope scope, Binding binding)
    {
        var layers = Lookup.AllLayers(binding).Reverse().ToArray();

        // While the binding is retired nobody builds it, so no second instance can get in ahead of the parked one.
        foreach (var level in scope.WithDescendants().Where(level => !IsShadowed(binding.Key, level, scope)))
        {
            var parked = layers.SelectMany(layer => Invalidation.NodesOf(layer, level, level == scope));
            foreach (var node in parked.Where(node => node.Scope == level && node.State == NodeState.Parked))
            {
                TryRevive(node);
            }
        }

        if (binding.Scope == scope)
        {
            using (scope.Gate.Enter())
            {
                foreach (var layer in binding.Layers())
                {
                    (layer.IsRetired, layer.IsProven) = (false, false);
                }
            }
        }
    }

    // A scope in between may have an override of its own. One that only decorates the key still leads to the binding.
    private static bool IsShadowed(ServiceKey key, Scope level, Scope top) =>
        level != top && (level.Registry?.Find(key) is { Origin: not DecoratorDefinition } || IsShadowed(key, level.Parent!, top));

    // With nested overrides, what lies between the node and another restored service is displaced, yet as good as ever.
    private static void TryRevive(Node parked)
    {
        var scope = parked.Scope;
        var needed = new List<Node> { parked };
        var seen = new HashSet<Node> { parked };
        var isPossible = true;
        for (var i = 0; isPossible && i < needed.Count; i++)
        {
            foreach (var dependency in needed[i].Edges)
            {
                isPossible &= StandsForItsKey(dependency, needed[i], parked.Binding.Key);
                if (!dependency.IsLive && seen.Add(dependency))
                {
                    needed.Add(dependency);
                }
            }
        }

        using (scope.Gate.Enter())
        {
            if (isPossible && needed.TrueForAll(node => CanRevive(node, parked) && Array.TrueForAll(node.Edges, IsReady)))
            {
                foreach (var node in needed)
                {
                    node.BecomeUnlessStopped(NodeState.Live);
                    scope.Rare?.Dependents?.Add(node);
                }
            }
            else if (parked.State == NodeState.Parked)
            {
                parked.BecomeUnlessStopped(NodeState.Displaced);
            }
        }

        bool IsReady(Node node) => seen.Contains(node) || (node.IsLive && (!node.Binding.IsRetired || node.Binding.Key == parked.Binding.Key));
    }

    private static bool StandsForItsKey(Node dependency, Node user, ServiceKey restored)
    {
        var (used, key) = (dependency.Binding, dependency.Binding.Key);
        var isInner = user.Binding.Definition is DecoratorDefinition && user.Binding.Key == key;
        if (key == restored ? !isInner : used.IsRetired)
        {
            return key == restored;
        }

        // The user of a decorated transient has an edge to each layer, so one that lacks the outermost was built before that came.
        var current = isInner ? user.Binding.Inner ?? Lookup.Inherited(user.Binding.Scope, key) : Lookup.FindExact(user.Scope, key);
        return current == used
            || (dependency.Lifetime == Lifetime.Transient && Array.Exists(user.Edges, edge => edge.Binding == current) && Lookup.AllLayers(current!).Contains(used));
    }

    private static bool CanRevive(Node node, Node parked) =>
        node.Scope == parked.Scope
        && node.State == (node == parked ? NodeState.Parked : NodeState.Displaced)
        && node.Rare is not ({ IsStale: true } or { IsDoomed: true })
        && (node.Lifetime == Lifetime.Transient || node.Scope.Nodes.Latest(node.Binding, node.Lifetime) == node);
}
