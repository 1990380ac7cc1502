namespace Do;

/// <summary>Stops instances that no shutdown will reach, within the usual timeout. Only the observer can be told of a failure.</summary>
internal static class Orphans
{
    /// <summary>Stops the nodes, last first.</summary>
    public static void Stop(params Node[] nodes)
    {
        foreach (var node in Enumerable.Reverse(nodes))
        {
            if (Stops.TryBegin(node))
            {
                StopClaimed(node);
            }
            else if (Tasks.CanBlock)
            {
                node.WhenNoLonger(NodeState.Stopping).Wait(node.Scope.Tree.Options.ShutdownTimeout);
            }
        }
    }

    /// <summary>Stops a node that the caller has put in the stopping state.</summary>
    public static void StopClaimed(Node node)
    {
        var (tree, key) = (node.Scope.Tree, node.Binding.Key);
        var stopper = new Stopper(tree.Options, TeardownMode.Guarded, CancellationToken.None);

        // With one thread it cannot be waited for, and goes on by itself.
        _ = Tasks.CanBlock ? Tasks.Block(StopAsync) : StopAsync().IsCompleted;

        async Task<bool> StopAsync()
        {
            if ((await stopper.StopAsync(key.ToString(), Stops.Steps(node)).ConfigureAwait(false)).Exception is { } error)
            {
                tree.Events?.Failed(key, error);
            }

            Stops.End(node);
            return true;
        }
    }
}
