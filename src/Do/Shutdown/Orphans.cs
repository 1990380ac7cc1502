namespace Do;

/// <summary>Stops instances that no shutdown will reach, within the usual timeout. Only the observer can be told of a failure.</summary>
internal static class Orphans
{
    /// <summary>Stops the nodes, last first.</summary>
    public static void Stop(params Node[] nodes)
    {
        foreach (var node in Enumerable.Reverse(nodes))
        {
            if (Hooks.TryBeginStop(node))
            {
                StopClaimed(node);
            }
            else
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
        if (Tasks.Block(() => stopper.StopAsync(key.ToString(), Hooks.Steps(node))).Exception is { } error)
        {
            tree.Events?.Failed(key, error);
        }

        Hooks.EndStop(node);
    }
}
