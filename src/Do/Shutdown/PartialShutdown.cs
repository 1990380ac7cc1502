namespace Do;

/// <summary>
/// Stops one service and what was built on it, and leaves the injector open. Nodes are doomed first and their users looked for
/// again afterwards, while a provider records its edge first and then looks at the mark, so no user slips through.
/// </summary>
internal static class PartialShutdown
{
    public static Task<ShutdownReport> RunAsync(Injector from, ServiceKey key, CancellationToken token)
    {
        var found = Resolver.Find(from, key) is { IsHosted: false } own ? own : throw LookupErrors.NothingTo("shut down", from, key);
        var target = Aliases.Follow(found, from.Scope) ?? found;
        var top = target.Lifetime == Lifetime.Singleton ? target.Scope : from.Scope;
        top.Host?.CheckChange(key, "shut down by itself");
        var teardown = new Teardown(from, Trail.AsyncAsker(from), TeardownMode.Guarded);
        return teardown.RunAsync(top, () => StopAsync(teardown, top, target), token);
    }

    private static async Task<ShutdownReport> StopAsync(Teardown teardown, Scope top, Binding target)
    {
        top.Tree.BeginChanges();
        var doomed = new HashSet<Node>();
        Doom(top, doomed, Seeds(top, target));

        // Whoever takes a transient from now on gets a new one. Following its token again would never end under steady calls.
        Doom(top, doomed, UsersOf(top, doomed));
        doomed.RemoveWhere(node => node.IsToken);

        // A build in flight may yet add users, forward the instance or take on transients, so each round looks again.
        await teardown.DrainAsync(isAwaited => DoomUsers(top, doomed).Where(node => isAwaited(node)).ToList()).ConfigureAwait(false);

        // A scope that a singleton opened closes as a whole, after that singleton.
        bool Stays(Scope scope) => scope.Rare?.Opener?.Holder is { Lifetime: Lifetime.Singleton, IsDead: false } singleton && doomed.Contains(singleton);
        foreach (var scope in Enumerable.Reverse(top.WithDescendants()).Where(scope => !Stays(scope)))
        {
            await new StopRun(teardown, scope, ShutdownOrder.Of(scope).FindAll(doomed.Contains), isClosing: false).RunAsync().ConfigureAwait(false);
        }

        return teardown.Report(top);
    }

    private static List<Node> Seeds(Scope top, Binding target)
    {
        var layers = target.Layers().ToList();
        var nodes = top.WithDescendants()
            .SelectMany(scope => scope.Nodes.ToList())
            .Where(node => layers.Contains(node.Binding) && (node.State is NodeState.Live or NodeState.Building || node is { IsDead: false, Rare.IsDoomed: true }))
            .ToList();
        return [.. nodes.Concat(nodes.Select(node => node.Owner).Where(owner => owner.Scope.IsWithin(top))).Concat(layers.Select(layer => layer.Token)).Distinct()];
    }

    private static void Doom(Scope top, HashSet<Node> doomed, List<Node> nodes)
    {
        Invalidation.Displace(top, nodes);
        doomed.UnionWith(nodes);
        foreach (var node in nodes.Where(node => !node.IsToken))
        {
            node.EnsureRare().IsDoomed = true;
        }
    }

    private static HashSet<Node> DoomUsers(Scope top, HashSet<Node> doomed)
    {
        while (UsersOf(top, doomed) is [_, ..] users)
        {
            Doom(top, doomed, users);
        }

        return doomed;
    }

    // Displaced users count too: they still hold the instance, and must stop before it.
    private static List<Node> UsersOf(Scope top, HashSet<Node> doomed)
    {
        var nodes = new List<Node>();
        foreach (var scope in top.WithDescendants())
        {
            // Whoever adds an edge after this sees the marks.
            using (scope.Gate.Enter())
            {
                nodes.AddRange(scope.Nodes.ToList());
            }
        }

        var index = new DependentIndex([]);
        foreach (var node in nodes)
        {
            ShutdownOrder.EdgesOf(node).ToList().ForEach(used => index.Add(node, used));
            if (node.Holder is { Lifetime: Lifetime.Singleton } singleton)
            {
                index.Add(node, singleton);
            }
        }

        var seen = doomed.ToHashSet();
        List<Node> found = [.. doomed];
        for (var i = 0; i < found.Count; i++)
        {
            found.AddRange(index.Take(found[i]).Where(seen.Add));
        }

        return found[doomed.Count..];
    }
}
