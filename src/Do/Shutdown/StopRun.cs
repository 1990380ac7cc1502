namespace Do;

/// <summary>
/// Stops nodes of one scope, each before its dependencies: in the given order, or side by side where the edges allow.
/// What a hook builds meanwhile stays for later hooks, and is stopped just before the first thing that it rests on.
/// </summary>
/// <param name="teardown">The teardown that it is part of.</param>
/// <param name="scope">The scope of the nodes.</param>
/// <param name="nodes">What to stop, in the order of <see cref="ShutdownOrder"/>.</param>
/// <param name="isClosing">Whether the whole scope is closing. Services with nothing to stop then stay available to hooks.</param>
internal sealed class StopRun(Teardown teardown, Scope scope, List<Node> nodes, bool isClosing)
{
    private readonly ILookup<Node, Node> _forwarders = nodes.Where(node => node.Owner != node).ToLookup(node => node.Owner);
    private readonly int _lastListed = nodes.Count == 0 ? 0 : nodes.Max(node => node.Order);

    // Guarded by the monitor of the nodes. Each of the latecomers is kept with all that it rests on.
    private List<(Node Node, HashSet<Node> Closure)> _late = [];
    private int _lastSeen;

    public async Task RunAsync()
    {
        var users = new Dictionary<Node, List<Task>>();
        var all = new List<Task>();
        foreach (var node in nodes)
        {
            if (!teardown.IsParallel)
            {
                await StopAsync(node).ConfigureAwait(false);
                continue;
            }

            // An edge to a node that came earlier is one at which the order broke a loop, and nobody waits on it.
            all.Add(StopAfterAsync(node, users.Remove(node, out var before) ? before : []));
            var edges = ShutdownOrder.EdgesOf(node).Concat(_forwarders[node].SelectMany(ShutdownOrder.EdgesOf)).ToList();

            // What lies behind a service of the host is not known, so there the order of the builds stands in.
            foreach (var used in edges.Exists(edge => edge.Binding.Definition is HostDefinition { MayHoldServices: true }) ? nodes.Skip(all.Count) : edges)
            {
                (System.Runtime.InteropServices.CollectionsMarshal.GetValueRefOrAddDefault(users, used, out _) ??= []).Add(all[^1]);
            }
        }

        await Task.WhenAll(all).ConfigureAwait(false);
    }

    private async Task StopAfterAsync(Node node, List<Task> users)
    {
        await Task.WhenAll(users).ConfigureAwait(ConfigureAwaitOptions.ForceYielding);
        await StopAsync(node).ConfigureAwait(false);
    }

    private async Task StopAsync(Node node)
    {
        var steps = Stops.Steps(node);
        if (steps.Count > 0 || !isClosing)
        {
            foreach (var late in LateUsersOf(node))
            {
                await StopAsync(late, Stops.Steps(late)).ConfigureAwait(false);
            }
        }

        await StopAsync(node, steps).ConfigureAwait(false);
    }

    private async Task StopAsync(Node node, List<StopStep> steps)
    {
        if (steps.Count > 0 || !isClosing)
        {
            await RunStepsAsync(node, steps).ConfigureAwait(false);
        }

        if (scope.Rare?.Children is not null)
        {
            // A host's scope may be shared with later hooks, as that of an HTTP handler is.
            bool IsDue(Scope child) => child.Rare?.Opener is { } opener && (opener == node || opener.Holder == node) && child.Host is not { OutlastsHooks: true };
            await teardown.CloseChildrenAsync(scope, IsDue).ConfigureAwait(false);
        }
    }

    private async Task RunStepsAsync(Node node, List<StopStep> steps)
    {
        if (!Stops.TryBegin(node))
        {
            await teardown.AwaitOtherAsync(node).ConfigureAwait(false);
            return;
        }

        // Another key must not hand out the instance from now on.
        foreach (var forwarder in _forwarders[node].Where(Stops.TryBegin))
        {
            Stops.End(forwarder);
        }

        if (steps.Count > 0)
        {
            Stops.Current.Value = node;
            await teardown.RunStepsAsync(scope, node.Binding.Name, steps).ConfigureAwait(false);
        }

        Stops.End(node);
    }

    private List<Node> LateUsersOf(Node node)
    {
        lock (nodes)
        {
            if (isClosing && scope.Nodes.Built is var built && built > Math.Max(_lastListed, _lastSeen))
            {
                _lastSeen = built;

                // What a latecomer rests on may lie behind a service that a link built.
                Linked.Unlink(scope);
                _late = [.. ShutdownOrder.Of(scope).Where(other => other.Order > _lastListed && !other.IsDead).Select(other => (other, ShutdownOrder.ClosureOf(other)))];
            }

            return [.. _late.Where(late => late.Closure.Contains(node)).Select(late => late.Node)];
        }
    }
}
