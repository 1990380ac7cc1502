namespace Do;

/// <summary>
/// The state changes of a build on either path, each made under the gate of the scope that holds it: claimed by one caller, then
/// published or failed. The provider runs in between, with no lock held. Every claimed node is ended, so no waiter is left behind.
/// </summary>
internal static class Builds
{
    /// <summary>Whether a build may begin. Once shutdown has begun, only one that a hook or a build in flight needs may.</summary>
    public static bool IsAllowed(Scope scope, Step? asker, out bool isForHook)
    {
        isForHook = false;
        if (scope.IsOpenToRoot)
        {
            return true;
        }

        isForHook = Stops.IsHook(scope, asker);
        return scope.IsAtMost(isForHook ? ScopeState.Closing : asker?.Build is null ? ScopeState.Open : ScopeState.Draining);
    }

    /// <summary>
    /// Returns the live or in-flight node of a singleton or scoped service, or a new one that the caller must build. A stale
    /// build is not joined: it may be stuck on the very service that has been replaced.
    /// Returns null if the binding has been retired, so that the key must be looked up again.
    /// </summary>
    public static Node? Claim(Scope home, Binding binding, Lifetime lifetime, Step? asker, BuildMode mode, bool asInner, out bool isMine)
    {
        isMine = false;
        if (mode == BuildMode.Awaited && lifetime == Lifetime.Scoped)
        {
            Cycles.CheckAncestors(asker, binding, scope: null);
        }

        var node = new Node(home, binding, binding.IsValue ? Lifetime.Singleton : lifetime, asker, mode);
        if (binding.IsValue)
        {
            // Its first node was stopped early. A value cannot be rebuilt, so the same one is handed out again.
            node.EnsureRare().IsSpent = true;
        }

        bool isStopped;
        using (home.Gate.Enter())
        {
            var latest = home.Nodes.Latest(binding, lifetime);
            if (latest is { State: NodeState.Live } or { State: NodeState.Building, Rare: not { IsStale: true } })
            {
                return latest;
            }

            if (binding.IsRetired && !asInner)
            {
                return null;
            }

            // What this very shutdown has stopped does not come back.
            isStopped = home.State >= ScopeState.Closing && latest is { State: NodeState.Stopping or NodeState.Stopped, Rare: not { IsDoomed: true } };
            if (!isStopped && TryList(home, node))
            {
                if (node.Lifetime == Lifetime.Singleton)
                {
                    binding.Node = node;
                    binding.Uses.Clear();
                }

                isMine = true;
                return node;
            }
        }

        throw UsageErrors.Closed(home, binding.Key, isStopped);
    }

    /// <summary>Begins the build of a transient. One that is its caller's is in no scope's list.</summary>
    public static void Begin(Node node, bool isOwned)
    {
        var scope = node.Scope;
        bool isAllowed;
        if (isOwned)
        {
            using (scope.Gate.Enter())
            {
                isAllowed = TryList(scope, node);
            }
        }
        else
        {
            (node.Order, isAllowed) = (Node.Unlisted, TryAdmit(scope, node));
        }

        if (!isAllowed)
        {
            throw UsageErrors.Closed(scope, node.Binding.Key);
        }
    }

    /// <summary>Caches the instance unless it is stale, wakes the waiters, and returns it.</summary>
    /// <exception cref="ObjectDisposedException">Shutdown gave up waiting for the build. The instance has been stopped.</exception>
    public static object Publish(Node node, object instance)
    {
        var (scope, binding) = (node.Scope, node.Binding);
        if (node.IsLearning)
        {
            Prove(binding, instance);

            // An alias that a scope has redirected says nothing of the singleton that failed.
            if (node.Lifetime == Lifetime.Singleton)
            {
                binding.Failure = null;
            }
        }

        // Only an instance that is not new can have an owner already.
        var hooks = binding.IsFresh ? binding.Hooks : node.IsUnlisted || node.Rare is { IsSpent: true } ? HookKinds.None : Values.HooksOf(instance, scope);
        if (node.IsUnlisted)
        {
            node.Finish(NodeState.Discarded);
            return instance;
        }

        var mayBeHeld = hooks != HookKinds.None && !binding.IsFresh;
        var owner = mayBeHeld ? scope.Parent?.FindOwner(instance) : null;
        var (asker, isTransient) = (node.Parent, node.Lifetime == Lifetime.Transient);
        TaskCompletionSource? signal;
        NodeState state;
        object? note = null;
        using (scope.Gate.Enter())
        {
            owner ??= mayBeHeld ? scope.Nodes.OwnerOf(instance) : null;
            if (isTransient && !Keep(node, hooks, owner))
            {
                signal = node.Finish(state = NodeState.Discarded);
                scope.Died(node);
            }
            else
            {
                node.Hold(instance, hooks, owner);
                var isTooLate = scope.State > (node.IsForHook ? ScopeState.Closing : ScopeState.Draining) && !binding.IsValue;
                note = scope.Host is null || isTooLate ? null : TellHost(node, hooks);
                signal = node.Finish(state = isTooLate ? NodeState.Stopping : binding.IsRetired || node.Rare is { IsStale: true } ? NodeState.Displaced : NodeState.Live);
            }
        }

        signal?.SetResult();
        if (state == NodeState.Stopping)
        {
            throw Refuse(node);
        }

        if (isTransient && state != NodeState.Discarded)
        {
            Recorder.Inherit(node, node);
        }

        if (note is not null)
        {
            scope.Host!.Built(node, note, asker, Trail.Current);
        }

        return instance;
    }

    /// <summary>Ends a failed build without caching it. The waiters get its error.</summary>
    public static void Fail(Node node, Exception error)
    {
        TaskCompletionSource? signal;
        Node[] orphans;
        using (node.Scope.Gate.Enter())
        {
            var rare = node.EnsureRare();
            (rare.Failure, orphans, rare.Held) = (error, [.. rare.Held ?? []], null);

            // What a transient invoked counts for a user that goes on without it.
            if (node.Lifetime != Lifetime.Transient)
            {
                node.Dependencies.Clear();
            }

            if (node.Lifetime == Lifetime.Singleton && !rare.IsStale)
            {
                node.Binding.Failure = error;
            }

            signal = node.Finish(NodeState.Discarded);
            if (node.Order == 0)
            {
                node.Scope.Died(node);
            }
        }

        signal?.SetResult();

        // Kept until shutdown, what each failed attempt opened would pile up under retries.
        Orphans.Stop(orphans);
    }

    // Whether a transient is worth holding. The caller holds the gate.
    private static bool Keep(Node node, HookKinds hooks, Node? owner)
    {
        // What the root builds for a host is kept only to be stopped.
        if (!node.Binding.Definition.Options.HasHooks && (hooks == HookKinds.None || owner is not null || (hooks == HookKinds.Health && node.Scope.Parent is null && node.Holder is null)))
        {
            return false;
        }

        if (node.Holder is { Lifetime: Lifetime.Singleton } singleton)
        {
            (singleton.EnsureRare().Held ??= []).Add(node);
        }

        return true;
    }

    // One that is not new may be the host's own, which has an order to keep too.
    private static object? TellHost(Node node, HookKinds hooks) =>
        hooks > HookKinds.Health || node.Binding.Definition.Options.ShutdownHooks.Length > 0 || !node.Binding.IsFresh ? node.Scope.Host!.Note(node, Trail.Current) : null;

    private static ObjectDisposedException Refuse(Node late)
    {
        Orphans.StopClaimed(late);
        return UsageErrors.Closed(late.Scope, late.Binding.Key);
    }

    private static bool TryAdmit(Scope scope, Node node)
    {
        var isAllowed = IsAllowed(scope, node.Parent, out var isForHook);
        if (isForHook)
        {
            node.MarkForHook();
        }

        return isAllowed;
    }

    private static bool TryList(Scope scope, Node node)
    {
        if (!TryAdmit(scope, node))
        {
            return false;
        }

        scope.Nodes.Add(node);
        return true;
    }

    public static void Prove(Binding binding, object instance)
    {
        if (!binding.IsProven)
        {
            binding.Hooks = Hooks.Of(instance);
            binding.IsFresh = binding.Definition.Yield == CompilerServices.Yield.New;
        }

        binding.IsProven = true;

        // There is nothing to look up for it, so its second call need not allocate.
        if (binding.Definition is { Lifetime: Lifetime.Transient, Needs: null })
        {
            Linked.Prepare(binding);
        }
    }
}
