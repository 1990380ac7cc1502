namespace Do;

/// <summary>
/// The routine behind every shutdown. The first caller to move a scope out of the open state closes it, and later ones wait for
/// its report; a call from one of its own hooks does not wait. Each node is stopped by whoever claims it first.
/// The monitor of the entries guards the fields that change.
/// </summary>
#pragma warning disable CA1001 // Neither has a timer or a handle, and a late caller may still cancel the token source.
internal sealed class Teardown
#pragma warning restore CA1001
{
    private static readonly AsyncLocal<Teardown?> _running = new();

    private readonly ScopeTree _tree;
    private readonly TeardownMode _mode;
    private readonly Teardown? _outer = _running.Value;
    private readonly CancellationTokenSource _hurry = new();
    private readonly HashSet<Step> _callers;
    private readonly List<(Scope Scope, ShutdownEntry Entry)> _entries = [];
    private readonly HashSet<Scope> _visited = [];
    private readonly Stopper _stopper;
    private readonly SemaphoreSlim? _slots;

    // The scopes whose quick disposal made this call. They are noted at once, because the thread may later go on to dispose others.
    private List<Scope> _enclosing = [];

    // All builds in flight share it, in however many scopes.
    private Deadline? _drain;

    /// <param name="from">The injector that was called.</param>
    /// <param name="caller">The builds that are waiting for this call, and so must not be waited for.</param>
    /// <param name="mode">How to run the hooks.</param>
    public Teardown(Injector from, Step? caller, TeardownMode mode)
    {
        (_tree, _mode) = (from.Scope.Tree, mode);
        _callers = [.. caller?.Lineage().TakeWhile(step => step.Kind != StepKind.Handoff) ?? []];
        _stopper = new Stopper(_tree.Options, mode, _hurry.Token);
        _slots = mode == TeardownMode.Guarded && _tree.Options.ShutdownParallelism is > 1 and var limit ? new(limit) : null;
    }

    public bool IsParallel => _slots is not null;

    /// <summary>Whether this teardown closed the scope itself, and did not only wait for another.</summary>
    public bool IsFirst { get; private set; }

    /// <summary>Closes the scope and those below it.</summary>
    public Task<ShutdownReport> CloseAsync(Scope scope, CancellationToken token) => RunAsync(scope, () => CloseAsync(scope, isTop: true), token);

    /// <summary>Finishes a scope that the quick way of <see cref="Disposal"/> has begun to close.</summary>
    public Task<ShutdownReport> TakeOverAsync(Scope scope, List<ShutdownEntry> failures)
    {
        using (scope.Gate.Enter())
        {
            (scope.EnsureRare().Closer, scope.ClosingThread, IsFirst) = (this, 0, true);
        }

        _entries.AddRange(failures.Select(entry => (scope, entry)));
        return RunAsync(scope, () => FinishAsync(scope, 0, () => CloseChildrenAsync(scope, _ => true)), CancellationToken.None);
    }

    /// <summary>Runs some work on a scope and those below it, as this teardown. When the token fires, hooks are no longer waited for.</summary>
    public async Task<ShutdownReport> RunAsync(Scope top, Func<Task<ShutdownReport>> work, CancellationToken token)
    {
        _enclosing = top.WithDescendants().FindAll(scope => scope.ClosingThread == Threads.Id);
        _running.Value = this;
        using var registration = token.UnsafeRegister(hurry => ((CancellationTokenSource)hurry!).Cancel(), _hurry);
        try
        {
            return await work().ConfigureAwait(false);
        }
        finally
        {
            _drain?.Dispose();
        }
    }

    public ShutdownReport Report(Scope scope, int from = 0)
    {
        lock (_entries)
        {
            return new([.. _entries.Skip(from).Where(entry => entry.Scope.IsWithin(scope)).Select(entry => entry.Entry)]);
        }
    }

    /// <summary>Waits for builds in flight, within one timeout for all, and reports those that do not end.</summary>
    /// <param name="inFlight">Lists the builds. It is asked again after each wait, since a build may start others.</param>
    public async Task DrainAsync(Func<Predicate<Node>, List<Node>> inFlight)
    {
        var start = _tree.Options.TimeProvider.GetTimestamp();
        while (inFlight(node => node.IsBuilding && !_callers.Contains(node)) is [_, ..] builds)
        {
            lock (_entries)
            {
                _drain ??= _stopper.NewDeadline();
            }

            if (!await _stopper.WaitAsync(Task.WhenAll(builds.Select(node => node.WhenNoLonger(NodeState.Building))), _drain).ConfigureAwait(false))
            {
                foreach (var node in builds.Where(node => node.IsBuilding))
                {
                    Add(node.Scope, new(node.Binding.Name, _tree.Options.TimeProvider.GetElapsedTime(start), _stopper.Overran(_drain, $"The provider of {node.Binding.Name}")));
                }

                return;
            }
        }
    }

    public async Task RunStepsAsync(Scope scope, string service, List<StopStep> steps)
    {
        await (_slots?.WaitAsync(CancellationToken.None) ?? Task.CompletedTask).ConfigureAwait(false);
        _tree.Events?.Stopping(service);
        Add(scope, await _stopper.StopAsync(service, steps).ConfigureAwait(false));
        _slots?.Release();
    }

    /// <summary>Closes the children that fit, also any that their hooks open.</summary>
    public async Task CloseChildrenAsync(Scope scope, Predicate<Scope> fits)
    {
        while (Unvisited(scope.Children.FindAll(fits)) is [_, ..] children)
        {
            var closing = new List<Task>();
            foreach (var child in children)
            {
                closing.Add(CloseAsync(child, isTop: false));
                await (IsParallel ? Task.CompletedTask : closing[^1]).ConfigureAwait(false);
            }

            await Task.WhenAll(closing).ConfigureAwait(false);
        }
    }

    /// <summary>Somebody else is stopping the node, and its dependencies must wait for that.</summary>
    public async Task AwaitOtherAsync(Node node)
    {
        if (node.Scope.IsClosingQuickly)
        {
            await CloseAsync(node.Scope, isTop: false).ConfigureAwait(false);
        }
        else if (node.State == NodeState.Stopping && _outer is null)
        {
            using var deadline = _stopper.NewDeadline();
            await _stopper.WaitAsync(node.WhenNoLonger(NodeState.Stopping), deadline).ConfigureAwait(false);
        }
    }

    // Finding no build and refusing new ones is one step, so that none can begin in between.
    private static List<Node> InFlight(Scope scope, Predicate<Node> isAwaited)
    {
        using (scope.Gate.Enter())
        {
            var builds = scope.Nodes.InFlight == 0 ? [] : scope.Nodes.ToList().FindAll(isAwaited);
            scope.State = builds.Count == 0 ? ScopeState.Closing : scope.State;
            return builds;
        }
    }

    // So is finding that the hooks have built nothing new and refusing them too.
    private static bool TryEnd(Scope scope, int built)
    {
        using (scope.Gate.Enter())
        {
            if (scope.Nodes.Built != built)
            {
                return false;
            }

            scope.State = ScopeState.Stopped;
            if (scope.Nodes.InFlight > 0)
            {
                scope.Tree.HasStragglers = true;
            }

            return true;
        }
    }

    private async Task<ShutdownReport> CloseAsync(Scope scope, bool isTop)
    {
        if (!TryBegin(scope, out var report))
        {
            return report is null || IsInside(scope, report) ? ShutdownReport.Empty : await JoinAsync(scope, report, isTop).ConfigureAwait(false);
        }

        IsFirst |= isTop;
        return await FinishAsync(scope, _entries.Count, async () =>
        {
            foreach (var level in isTop ? scope.WithDescendants() : [scope])
            {
                level.Rare?.Stopping?.CancelAsync().Forget();
            }

            // A scope that a build in flight has opened stays until that build has ended, and a singleton's until that has stopped.
            bool Stays(Scope child) => child.Host is { OutlastsHooks: true }
                || (child.Rare?.Opener?.Holder is { Lifetime: Lifetime.Singleton, IsDead: false } singleton && singleton.Scope == scope);
            await CloseChildrenAsync(scope, child => !Stays(child) && child.Rare?.Opener is not { IsBuilding: true }).ConfigureAwait(false);
            await DrainAsync(isAwaited => InFlight(scope, isAwaited)).ConfigureAwait(false);
            InFlight(scope, _ => false);
            await CloseChildrenAsync(scope, child => !Stays(child)).ConfigureAwait(false);
        }).ConfigureAwait(false);
    }

    private async Task<ShutdownReport> FinishAsync(Scope scope, int firstEntry, Func<Task> prepare)
    {
        ShutdownReport report;
        try
        {
            await prepare().ConfigureAwait(false);
            int built;
            do
            {
                built = scope.Nodes.Built;
                await new StopRun(this, scope, ShutdownOrder.Of(scope), isClosing: true).RunAsync().ConfigureAwait(false);
                await CloseChildrenAsync(scope, _ => true).ConfigureAwait(false);
            }
            while (!TryEnd(scope, built));

            await CloseChildrenAsync(scope, _ => true).ConfigureAwait(false);
            if (scope.Host is { MustRelease: true } host && await _stopper.StopAsync(HostScope.Name, [new(host.ReleaseAsync)]).ConfigureAwait(false) is { Exception: not null } failed)
            {
                Add(scope, failed);
            }
        }
        finally
        {
            Disposal.Complete(scope, report = Report(scope, firstEntry));
        }

        return report;
    }

    private bool TryBegin(Scope scope, out Task<ShutdownReport>? report)
    {
        using (scope.Gate.Enter())
        {
            report = (scope.State == ScopeState.Closed ? scope.Rare?.Report : scope.EnsureRare().Report ??= Tasks.NewSignal<ShutdownReport>())?.Task;
            if (scope.State != ScopeState.Open)
            {
                return false;
            }

            scope.Rare!.Closer = this;
            scope.BeginClose(ScopeState.Draining);
            return true;
        }
    }

    // Whether the running shutdown is waiting for this very caller: it is one of its hooks, or a build that it is draining.
    private bool IsInside(Scope scope, Task report)
    {
        var outer = _outer;
        while (outer is not null && outer != scope.Rare!.Closer)
        {
            outer = outer._outer;
        }

        return !report.IsCompleted && (outer is not null || _enclosing.Contains(scope) || _callers.Any(step => step is Node node && node.Scope.IsWithin(scope)));
    }

    private async Task<ShutdownReport> JoinAsync(Scope scope, Task<ShutdownReport> report, bool isTop)
    {
        if (scope.Rare!.Closer is Teardown { _mode: TeardownMode.Guarded } other)
        {
            // It keeps to its own timeouts, and this caller's token hurries it too.
            using var registration = _hurry.Token.UnsafeRegister(hurry => ((CancellationTokenSource)hurry!).Cancel(), other._hurry);
            await _stopper.WaitAsync(report).ConfigureAwait(false);
            return await report.ConfigureAwait(false);
        }

        // A disposal has no timeouts, and one of its hooks may be waiting for this caller.
        var start = _tree.Options.TimeProvider.GetTimestamp();
        using var deadline = _stopper.NewDeadline();
        if (await _stopper.WaitAsync(report, deadline).ConfigureAwait(false))
        {
            return await report.ConfigureAwait(false);
        }

        var name = isTop ? nameof(Injector) : scope.Name ?? "Scope";
        Add(scope, new(name, _tree.Options.TimeProvider.GetElapsedTime(start), _stopper.Overran(deadline, $"The disposal of {scope} by another caller")));
        return Report(scope);
    }

    // A child that another caller is slow to close stays listed, and is waited for once.
    private List<Scope> Unvisited(List<Scope> scopes)
    {
        lock (_entries)
        {
            return scopes.FindAll(_visited.Add);
        }
    }

    private void Add(Scope scope, ShutdownEntry entry)
    {
        entry.ScopeName = scope.NearestName;
        lock (_entries)
        {
            _entries.Add((scope, entry));
        }

        _tree.Events?.Stopped(entry);
        Meters.Stopped(entry);
    }
}
