namespace Do;

/// <summary>
/// The routine behind every shutdown. The first caller to move a scope out of the open state closes it, and later ones wait for
/// its report; a call from one of its own hooks does not wait. Each node is stopped by whoever claims it first.
/// </summary>
#pragma warning disable CA1001 // The token source has no timer, and a late caller may still cancel it.
internal sealed class Teardown
#pragma warning restore CA1001
{
    private static readonly AsyncLocal<Teardown?> _running = new();

    private readonly ScopeTree _tree;
    private readonly Teardown? _outer = _running.Value;
    private readonly int _thread = Environment.CurrentManagedThreadId;
    private readonly CancellationTokenSource _hurry = new();
    private readonly HashSet<Step> _callers;
    private readonly List<ShutdownEntry> _entries = [];
    private readonly Stopper _stopper;

    // All builds in flight share it, in however many scopes.
    private Deadline? _drain;

    /// <param name="from">The injector that was called.</param>
    /// <param name="caller">The builds that are waiting for this call, and so must not be waited for.</param>
    /// <param name="mode">How to run the hooks.</param>
    public Teardown(Injector from, Step? caller, TeardownMode mode)
    {
        (_tree, Mode) = (from.Scope.Tree, mode);
        _callers = [.. caller?.Chain().TakeWhile(step => step.Kind != StepKind.Handoff) ?? []];
        _stopper = new Stopper(_tree.Options, mode, _hurry.Token);
    }

    public TeardownMode Mode { get; }

    /// <summary>Whether this teardown closed the scope itself, and did not only wait for another.</summary>
    public bool IsFirst { get; private set; }

    /// <summary>Closes the scope and those below it.</summary>
    public Task<ShutdownReport> CloseAsync(Scope scope, CancellationToken token) => RunAsync(() => CloseAsync(scope, isTop: true), token);

    /// <summary>Runs some work as this teardown. When the token fires, hooks are no longer waited for.</summary>
    public async Task<ShutdownReport> RunAsync(Func<Task<ShutdownReport>> work, CancellationToken token)
    {
        (_running.Value, Hooks.Running.Value) = (this, _tree);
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

    public ShutdownReport Report(int from = 0) => new(_entries[from..]);

    /// <summary>Waits for builds in flight, within one timeout for all, and reports those that do not end.</summary>
    /// <param name="inFlight">Lists the builds. It is asked again after each wait, since a build may start others.</param>
    public async Task DrainAsync(Func<Predicate<Node>, List<Node>> inFlight)
    {
        var start = _tree.Options.TimeProvider.GetTimestamp();
        while (inFlight(node => node.IsBuilding && !_callers.Contains(node)) is [_, ..] builds)
        {
            _drain ??= _stopper.NewDeadline();
            if (!await _stopper.WaitAsync(Task.WhenAll(builds.Select(node => node.WhenNoLonger(NodeState.Building))), _drain).ConfigureAwait(false))
            {
                foreach (var name in builds.Where(node => node.IsBuilding).Select(node => node.Binding.Name))
                {
                    Add(new(name, _tree.Options.TimeProvider.GetElapsedTime(start), _stopper.Overran(_drain, $"The provider of {name}")));
                }

                return;
            }
        }
    }

    /// <summary>Stops the nodes one at a time, in the given order.</summary>
    /// <param name="nodes">What to stop.</param>
    /// <param name="keepsHookless">Whether services with nothing to stop stay available, for hooks to invoke.</param>
    public async Task StopAsync(List<Node> nodes, bool keepsHookless)
    {
        var forwarders = nodes.Where(node => node.Owner != node).ToLookup(node => node.Owner);
        foreach (var node in nodes)
        {
            var steps = Hooks.Steps(node);
            if (steps.Count == 0 && keepsHookless)
            {
                continue;
            }

            if (!Hooks.TryBeginStop(node))
            {
                await AwaitOtherAsync(node).ConfigureAwait(false);
                continue;
            }

            // Another key must not hand out the instance from now on.
            foreach (var forwarder in forwarders[node].Where(Hooks.TryBeginStop))
            {
                Hooks.EndStop(forwarder);
            }

            if (steps.Count > 0)
            {
                Add(await _stopper.StopAsync(node.Binding.Name, steps).ConfigureAwait(false));
            }

            Hooks.EndStop(node);
        }
    }

    private async Task<ShutdownReport> CloseAsync(Scope scope, bool isTop)
    {
        if (!TryBegin(scope, out var closure))
        {
            return closure is null || IsInside(scope, closure) ? ShutdownReport.Empty : await JoinAsync(scope, closure, isTop).ConfigureAwait(false);
        }

        IsFirst |= isTop;
        var first = _entries.Count;
        ShutdownReport report;
        try
        {
            foreach (var level in isTop ? scope.WithDescendants() : [scope])
            {
                level.Rare?.Stopping?.CancelAsync().Forget();
            }

            // A scope that a build in flight has opened stays until that build has ended.
            await CloseAllAsync(scope.Children.Where(child => child.Rare?.Opener is not { IsBuilding: true })).ConfigureAwait(false);
            await DrainAsync(isAwaited => InFlight(scope, isAwaited)).ConfigureAwait(false);
            InFlight(scope, _ => false);
            await CloseAllAsync(scope.Children.Where(child => child.Rare?.Opener is not null)).ConfigureAwait(false);
            await StopAsync(ShutdownOrder.Of(scope), keepsHookless: true).ConfigureAwait(false);
            if (scope.Rare!.Host?.Release is { } release
                && await _stopper.StopAsync("The host's scope", [release]).ConfigureAwait(false) is { Exception: not null } failed)
            {
                Add(failed);
            }
        }
        finally
        {
            Closure.Complete(scope, report = Report(first));
        }

        return report;
    }

    private async Task CloseAllAsync(IEnumerable<Scope> children)
    {
        foreach (var child in children)
        {
            await CloseAsync(child, isTop: false).ConfigureAwait(false);
        }
    }

    private bool TryBegin(Scope scope, out Closure? closure)
    {
        using (scope.Gate.Enter())
        {
            var isOpen = scope.State == ScopeState.Open;
            closure = scope.State == ScopeState.Closed ? scope.Rare?.Closure : scope.EnsureRare().Closure ??= new(isOpen ? this : null);
            if (isOpen)
            {
                scope.BeginClose(ScopeState.Draining);
            }

            return isOpen;
        }
    }

    // Finding no build and refusing new ones is one step, so that none can begin in between.
    private static List<Node> InFlight(Scope scope, Predicate<Node> isAwaited)
    {
        using (scope.Gate.Enter())
        {
            var nodes = scope.Nodes.ToList();
            var builds = nodes.FindAll(isAwaited);
            if (builds.Count == 0)
            {
                scope.State = ScopeState.Closing;
                if (nodes.Exists(node => node.IsBuilding))
                {
                    scope.Tree.HasStragglers = true;
                }
            }

            return builds;
        }
    }

    // Whether the running shutdown is waiting for this very caller: it is one of its hooks, or a build that it is draining.
    private bool IsInside(Scope scope, Closure closure)
    {
        if (closure.Report.Task.IsCompleted)
        {
            return false;
        }

        var outer = _outer;
        while (outer is not null && outer != closure.Teardown)
        {
            outer = outer._outer;
        }

        return outer is not null || scope.ClosingThread == _thread || _callers.Any(step => step is Node node && node.Scope.IsWithin(scope));
    }

    private async Task<ShutdownReport> JoinAsync(Scope scope, Closure closure, bool isTop)
    {
        var report = closure.Report.Task;
        if (closure.Teardown is { Mode: TeardownMode.Guarded } other)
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
        Add(new(name, _tree.Options.TimeProvider.GetElapsedTime(start), _stopper.Overran(deadline, $"The disposal of {UsageErrors.Describe(scope)} by another caller")));
        return Report();
    }

    // Another teardown is stopping the node, and its dependencies must wait for that.
    private async Task AwaitOtherAsync(Node node)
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

    private void Add(ShutdownEntry entry)
    {
        _entries.Add(entry);
        _tree.Events?.Stopped(entry);
        Meters.Stopped(entry);
    }
}
