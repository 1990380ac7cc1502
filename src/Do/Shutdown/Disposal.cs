using System.Runtime.CompilerServices;

namespace Do;

/// <summary>
/// <c>Dispose</c> and <c>DisposeAsync</c>. A request's scope mostly holds a few built services with at most a plain
/// <see cref="IDisposable.Dispose"/>. That case is closed here without allocating; every other goes to <see cref="Teardown"/>.
/// </summary>
internal static class Disposal
{
    // Up to this many, a pass over the nodes for each disposal costs less than sorting them.
    private const int FewDisposals = 8;

    /// <summary>The scope that shutting down the given one closes.</summary>
    public static Scope Target(Scope scope) => scope.Tree.Tip == scope ? scope.Tree.Root : scope;

    /// <summary>In the blocking mode the task has ended by the time it is returned.</summary>
    // Inlined, it would make the caller's finally block too large for the JIT to copy into the normal path.
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static Task? Close(Scope scope, TeardownMode mode, Injector? from = null)
    {
        scope = Target(scope);
        if (!TryBeginQuickly(scope, out var last, out var due))
        {
            return TearDownAsync(scope, NewTeardown(from ?? scope.Injector, mode), begun: null);
        }

        List<ShutdownEntry>? failures = null;
        var sorted = due > FewDisposals ? Sorted(scope) : null;
        for (var built = scope.Nodes.Built; last is not null; last = --due == 0 ? null : sorted?[due - 1] ?? LastBuilt(scope))
        {
            if (Dispose(last) is { } failure)
            {
                (failures ??= []).Add(failure);
            }

            // It has built a service or opened a scope, which may need more than this way can do.
            // A build that ends is counted as built first, so this order of reads misses none.
            if (Volatile.Read(ref scope.Nodes.InFlight) > 0 || scope.Nodes.Built != built || scope.Rare is { IsPlain: false })
            {
                return TearDownAsync(scope, NewTeardown(from ?? scope.Injector, mode), failures ?? []);
            }
        }

        var report = failures is null ? ShutdownReport.Empty : new ShutdownReport(failures);
        Complete(scope, report);
        return failures is not null ? ThrowAsync(report) : scope.Host is { MustRelease: true } ? ReleaseAsync(scope, mode) : null;
    }

    /// <summary>Marks the scope closed, lets go of what it held, and releases those who wait.</summary>
    public static void Complete(Scope scope, ShutdownReport report)
    {
        var shared = report == ShutdownReport.Empty ? null : Tasks.NewSignal<ShutdownReport>();
        var rare = shared is null ? null : scope.EnsureRare();
        scope.Gate.Enter();
        scope.State = ScopeState.Closed;

        // Until it is closed it still answers, so an override must find it.
        ChildScopes.Remove(scope);
        if (!scope.Tree.HasStragglers)
        {
            scope.Nodes.Clear();
        }

        shared = rare is null ? scope.Rare?.Report : rare.Report ??= shared;
        scope.Gate.Exit();
        shared?.SetResult(report);
    }

    // It stands apart because a method that has a handler keeps its locals on the stack.
    private static ShutdownEntry? Dispose(Node node)
    {
        node.State = NodeState.Stopped;
        try
        {
            ((IDisposable)node.Value!).Dispose();
            return null;
        }
        catch (Exception error)
        {
            return new(node.Binding.Name, TimeSpan.Zero, error) { ScopeName = node.Scope.NearestName };
        }
    }

    private static Teardown NewTeardown(Injector from, TeardownMode mode) => new(from, mode == TeardownMode.Blocking ? Trail.Asker(from) : Trail.AsyncAsker(from), mode);

    private static async Task ReleaseAsync(Scope scope, TeardownMode mode) =>
        scope.Host!.Absorb(new([await new Stopper(scope.Tree.Options, mode, CancellationToken.None).StopAsync(HostScope.Name, [new(scope.Host.ReleaseAsync)]).ConfigureAwait(false)]));

    private static async Task ThrowAsync(ShutdownReport report)
    {
        await Task.CompletedTask.ConfigureAwait(false);
        report.ThrowIfFailed();
    }

    // Only the first caller throws, so that leaving a using block after a failed Shutdown does not fail again.
    private static async Task TearDownAsync(Scope scope, Teardown teardown, List<ShutdownEntry>? begun)
    {
        var report = await (begun is null ? teardown.CloseAsync(scope, CancellationToken.None) : teardown.TakeOverAsync(scope, begun)).ConfigureAwait(false);
        if (teardown.IsFirst && scope.Host?.Absorb(report) != true)
        {
            report.ThrowIfFailed();
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool TryBeginQuickly(Scope scope, out Node? last, out int due)
    {
        (last, due) = (null, 0);
        var host = scope.Host;
        if (scope.Tree.Events is not null || Meters.WantsShutdowns || host is { IsIdle: false })
        {
            return false;
        }

        scope.Gate.Enter();
        var node = scope.Nodes.Newest;
        for (; node is { State: not (NodeState.Building or NodeState.Stopping) }; node = node.Next)
        {
            if (node.Owned != HookKinds.None && !node.IsDead && (node.Due & ~(node.IsListed ? HookKinds.AnyDispose : 0)) is not HookKinds.None and var hooks)
            {
                // On a host, whatever the host does not dispose has a place among what it does.
                if (hooks != HookKinds.Dispose || host is not null)
                {
                    break;
                }

                (last, due) = (last is not null && last.Order > node.Order ? last : node, due + 1);
            }
        }

        if (node is not null || scope.State != ScopeState.Open || scope.Rare is { IsPlain: false })
        {
            scope.Gate.Exit();
            return false;
        }

        scope.ClosingThread = last is null ? -1 : Threads.Id;
        scope.BeginClose(ScopeState.Closing);
        scope.Gate.Exit();
        return true;
    }

    private static bool IsDue(Node node) => node.Owned != HookKinds.None && node.State < NodeState.Stopping && node.Due != HookKinds.None;

    private static Node[] Sorted(Scope scope) => [.. scope.Nodes.ToList().Where(IsDue).OrderBy(node => node.Order)];

    private static Node? LastBuilt(Scope scope)
    {
        Node? last = null;
        for (var node = scope.Nodes.Newest; node is not null; node = node.Next)
        {
            if (IsDue(node) && !(last?.Order > node.Order))
            {
                last = node;
            }
        }

        return last;
    }
}
