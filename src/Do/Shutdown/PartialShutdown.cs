namespace Do;

/// <summary>Stops one service and what was built on it, and leaves the injector open.</summary>
internal static class PartialShutdown
{
    public static Task<ShutdownReport> RunAsync(Injector from, ServiceKey key, CancellationToken token)
    {
        var found = Resolver.Find(from, key) ?? throw LookupErrors.NothingTo("shut down", from, key);
        var target = AliasDefinition.Follow(found, from.Scope) ?? found;
        var top = target.Lifetime == Lifetime.Singleton ? target.Scope : from.Scope;
        top.Rare?.Host?.CheckChange(key, "shut down by itself");
        var teardown = new Teardown(top, TeardownMode.Guarded);
        return teardown.RunAsync(() => StopAsync(teardown, top, target), token);
    }

    private static async Task<ShutdownReport> StopAsync(Teardown teardown, Scope top, Binding target)
    {
        top.Tree.BeginChanges();
        var seeds = Seeds(top, target);
        seeds.ForEach(Invalidation.Displace);

        await teardown.DrainAsync(isAwaited => Affected(top, seeds).Where(node => isAwaited(node)).ToList()).ConfigureAwait(false);

        // A build that was in flight may have turned out to forward another's instance, or to hold transients.
        var affected = Affected(top, seeds);
        foreach (var scope in Enumerable.Reverse(top.WithDescendants()))
        {
            await teardown.StopAsync(ShutdownOrder.Of(scope).FindAll(affected.Contains), keepsHookless: false).ConfigureAwait(false);
            Forget(scope);
        }

        return teardown.Report();
    }

    private static List<Node> Seeds(Scope top, Binding target)
    {
        var layers = target.Layers().ToList();
        var nodes = top.WithDescendants()
            .SelectMany(scope => scope.Nodes.ToList())
            .Where(node => layers.Contains(node.Binding) && node.State is NodeState.Live or NodeState.Building)
            .ToList();
        return [.. nodes.Concat(nodes.Select(node => node.Owner).Where(owner => owner.Scope.IsWithin(top))).Concat(layers.Select(l => l.TokenIfAny).OfType<Node>()).Distinct()];
    }

    // Displaced users count too: they still hold the instance, and must stop before it.
    private static HashSet<Node> Affected(Scope top, List<Node> seeds)
    {
        var nodes = top.WithDescendants().SelectMany(scope => scope.Nodes.ToList()).ToList();
        var users = new DependentIndex(nodes);
        foreach (var node in nodes)
        {
            users.Add(node, node.Owner);
            if (node.Holder is { Lifetime: Lifetime.Singleton } singleton)
            {
                users.Add(node, singleton);
            }
        }

        var affected = seeds.ToHashSet();
        var pending = new Queue<Node>(seeds);
        while (pending.TryDequeue(out var node))
        {
            foreach (var user in users.Take(node).Where(affected.Add))
            {
                pending.Enqueue(user);

                // What reached the instance without a recorded edge was not displaced with the rest.
                if (user.IsLive)
                {
                    Invalidation.Displace(user);
                }
            }
        }

        return affected;
    }

    // Stopped nodes must not pile up over repeated restarts.
    private static void Forget(Scope scope)
    {
        using (scope.Gate.Enter())
        {
            scope.Rare?.Dependents = null;
            scope.Rare?.LateEdges?.RemoveAll(edge => edge.Source.State == NodeState.Stopped);
        }
    }
}
