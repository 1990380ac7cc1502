namespace Do;

/// <summary>The end of a node: what stopping it calls, who may do so, and what those calls may still ask for.</summary>
internal static class Stops
{
    /// <summary>The node whose hooks are being run in this execution context.</summary>
    public static AsyncLocal<Node?> Current { get; } = new();

    /// <summary>Whether the caller is a hook of the scope's tree. A quick disposal is known only by its thread, which a build that it asked for may have left.</summary>
    public static bool IsHook(Scope scope, Step? asker) =>
        Current.Value?.Scope.Tree == scope.Tree || scope.FromRoot().Any(level => level.ClosingThread == Threads.Id)
        || (asker?.Build is { IsForHook: true } build && build.Scope.Tree == scope.Tree);

    /// <summary>A displaced instance still runs, and a hook that was built on it gets it in place of a new one.</summary>
    public static object? LeftForHook(Scope home, Binding binding, Lifetime lifetime, Step? asker) =>
        asker?.Build is null && home.Nodes.Latest(binding, lifetime) is { State: NodeState.Displaced } node
        && (home.State != ScopeState.Open || node.Rare is { IsDoomed: true }) && IsHook(home, asker)
            ? node.Value
            : null;

    /// <summary>Opens a child scope, which a hook may do until its own scope has stopped.</summary>
    /// <param name="parent">The scope to open it in.</param>
    /// <param name="name">What errors and graphs call it.</param>
    /// <param name="asker">The build whose provider is opening it.</param>
    /// <param name="hasInjector">Whether its injector is needed at once.</param>
    public static Scope OpenScope(Scope parent, string? name, Node? asker = null, bool hasInjector = false)
    {
        var opener = parent.Rare?.Opener ?? (asker is { IsBuilding: true } ? asker : parent.Nodes.InFlight > 0 ? SingletonAtWork(parent) : null);
        if (parent.TryCreateChild(name, ScopeState.Open, hasInjector) is not { } child)
        {
            child = (IsHook(parent, asker) ? parent.TryCreateChild(name, ScopeState.Closing, hasInjector) : null) ?? throw UsageErrors.Closed(parent);
            opener ??= Current.Value;
        }

        if (opener is not null)
        {
            child.EnsureRare().Opener = opener;
            Linked.Unlink(child);
        }

        return child;
    }

    /// <summary>The calls that stop the node, in order.</summary>
    public static List<StopStep> Steps(Node node)
    {
        var (instance, options, due) = (node.Value!, node.Binding.Definition.Options, node.Due);
        var steps = new List<StopStep>();
        if (options.Ownership != Ownership.Borrowed && node.Rare is not { IsSpent: true })
        {
            steps.AddRange(options.ShutdownHooks.Select(hook => new StopStep(token => hook(instance, token))));
        }

        if (due.HasFlag(HookKinds.Shutdown))
        {
            steps.Add(new(((IShutdowner)instance).ShutdownAsync));
        }

        if ((due & HookKinds.AnyDispose) != 0)
        {
            var disposal = StopStep.Disposing(instance);
            steps.Add(node.Scope.Host is { } host ? disposal with { Run = token => host.Defer(node) ? default : disposal.Run(token) } : disposal);
        }

        return steps;
    }

    /// <summary>Claims the right to stop a node, which is given once.</summary>
    public static bool TryBegin(Node node)
    {
        using (node.Scope.Gate.Enter())
        {
            if (node.State is not (NodeState.Live or NodeState.Parked or NodeState.Displaced) || node.Scope.IsClosingQuickly)
            {
                return false;
            }

            node.Become(NodeState.Stopping);
            return true;
        }
    }

    public static void End(Node node)
    {
        TaskCompletionSource? signal;
        using (node.Scope.Gate.Enter())
        {
            signal = node.Finish(NodeState.Stopped);

            // A value stays on record as its instance's owner, because it is handed out again but not stopped again.
            if (node.Scope.State == ScopeState.Open && !node.Binding.IsValue)
            {
                // It stays listed for a while, and through these would keep ever older dead nodes alive.
                node.Dependencies.Clear();
                node.Rare?.Holder = null;
                node.Scope.Died(node);
            }
        }

        signal?.SetResult();
    }

    // A singleton's provider may use an injector that it captured, or a host's scope factory, and neither says who is asking.
    private static Node? SingletonAtWork(Scope scope) =>
        Trail.Asker(scope.Injector)?.Build is { Holder.Lifetime: Lifetime.Singleton } build && build.Scope == scope ? build : null;
}
