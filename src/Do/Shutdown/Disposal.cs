namespace Do;

/// <summary>
/// <c>Dispose</c> and <c>DisposeAsync</c>. A request's scope mostly holds a few built services with at most a plain
/// <see cref="IDisposable.Dispose"/>. That case is closed here without allocating; every other goes to <see cref="Teardown"/>.
/// </summary>
internal static class Disposal
{
    /// <summary>The scope that shutting down the given one closes.</summary>
    public static Scope Target(Scope scope) => scope.Tree.Tip == scope ? scope.Tree.Root : scope;

    public static void Dispose(Injector from)
    {
        var scope = Target(from.Scope);
        if (TryBeginQuickly(scope, out var batch))
        {
            CloseQuickly(scope, batch)?.ThrowIfFailed();
        }
        else
        {
            TearDownAsync(scope, new(from, Trail.Asker(from), TeardownMode.Blocking)).GetAwaiter().GetResult();
        }
    }

    public static ValueTask DisposeAsync(Injector from)
    {
        var scope = Target(from.Scope);
        return !TryBeginQuickly(scope, out var batch) ? new(TearDownAsync(scope, new(from, Trail.AsyncAsker(from), TeardownMode.Inline)))
            : CloseQuickly(scope, batch) is { } failed ? new(Task.Run(failed.ThrowIfFailed))
            : default;
    }

    // Only the first caller throws, so that leaving a using block after a failed Shutdown does not fail again.
    private static async Task TearDownAsync(Scope scope, Teardown teardown)
    {
        var report = await teardown.CloseAsync(scope, CancellationToken.None).ConfigureAwait(false);
        if (teardown.IsFirst && scope.Rare?.Host?.Absorb(report) != true)
        {
            report.ThrowIfFailed();
        }
    }

    private static bool TryBeginQuickly(Scope scope, out Batch? batch)
    {
        batch = null;
        if (scope.Tree.Events is not null || Meters.WantsShutdowns || scope.Rare?.Host is { IsIdle: false })
        {
            return false;
        }

        using (scope.Gate.Enter())
        {
            if (scope.State != ScopeState.Open || scope.Nodes.Count > NodeList.SearchLimit || scope.Rare is { IsPlain: false })
            {
                return false;
            }

            batch = scope.Nodes.Batch;
            for (var node = batch is null ? scope.Nodes.Newest : null; node is not null; node = node.Next)
            {
                if (node.State is NodeState.Building or NodeState.Stopping || node.Owner != node
                    || (node.Owned & (HookKinds.Shutdown | HookKinds.DisposeAsync)) != 0 || node.Binding.Definition.Options.ShutdownHooks.Length > 0)
                {
                    return false;
                }
            }

            scope.ClosingThread = Environment.CurrentManagedThreadId;
            scope.BeginClose(ScopeState.Closing);
            return true;
        }
    }

    // Returns the failures, if there were any.
    private static ShutdownReport? CloseQuickly(Scope scope, Batch? batch)
    {
        List<ShutdownEntry>? failures = null;
        for (var i = (batch?.Count ?? 0) - 1; i >= 0; i--)
        {
            if (batch!.DisposableAt(i) is (var binding, { } instance))
            {
                batch.MarkStopped(i);
                Dispose(binding, instance, ref failures);
            }
        }

        while (batch is null && LastBuilt(scope) is { } node)
        {
            node.State = NodeState.Stopped;
            Dispose(node.Binding, (IDisposable)node.Value!, ref failures);
        }

        var report = failures is null ? null : new ShutdownReport(failures);
        Closure.Complete(scope, report ?? ShutdownReport.Empty);
        return report;
    }

    private static void Dispose(Binding binding, IDisposable instance, ref List<ShutdownEntry>? failures)
    {
        try
        {
            instance.Dispose();
        }
        catch (Exception error)
        {
            (failures ??= []).Add(new(binding.Name, TimeSpan.Zero, error));
        }
    }

    private static Node? LastBuilt(Scope scope)
    {
        Node? last = null;
        for (var node = scope.Nodes.Newest; node is not null; node = node.Next)
        {
            if (node.Owned != HookKinds.None && node.State < NodeState.Stopping && Hooks.Due(node) != HookKinds.None && !(last?.Order > node.Order))
            {
                last = node;
            }
        }

        return last;
    }
}
