namespace Do;

/// <summary>
/// The state changes of a build, each made under the gate of the scope that holds it: claimed by one caller, then published or
/// failed. The provider runs in between, with no lock held. Every claimed node is ended, so no waiter is left behind.
/// </summary>
internal static class Builds
{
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

        using (home.Gate.Enter())
        {
            if (home.Nodes.Latest(binding, lifetime) is ({ State: NodeState.Live } or { State: NodeState.Building, Rare: not { IsStale: true } }) and var existing)
            {
                return existing;
            }

            if (binding.IsRetired && !asInner)
            {
                return null;
            }

            if (home.IsBuildable(asker))
            {
                home.Nodes.Add(node);
                if (lifetime == Lifetime.Singleton || binding.IsValue)
                {
                    binding.Node = node;
                    binding.Uses.Clear();
                }

                isMine = true;
                return node;
            }
        }

        throw UsageErrors.Closed(home, binding.Key);
    }

    public static Node BeginTransient(Scope scope, Binding binding, Step? asker, BuildMode mode, Node? holder, bool isOwned)
    {
        var node = NewTransient(scope, binding, asker, mode, holder);
        if (!isOwned)
        {
            scope.CheckBuildable(binding.Key, asker);
            node.Order = -1;
            return node;
        }

        using (scope.Gate.Enter())
        {
            if (scope.IsBuildable(asker))
            {
                scope.Nodes.Add(node);
                return node;
            }
        }

        throw UsageErrors.Closed(scope, binding.Key);
    }

    /// <summary>Takes ownership of a transient that was built by its shortcut and turned out to have hooks.</summary>
    public static Node Adopt(Scope scope, Binding binding, Node? holder, object instance) =>
        Enlist(NewTransient(scope, binding, null, BuildMode.Invoked, holder), instance);

    /// <summary>Gives a value its node, so that it has an owner and a place in the shutdown order from the start.</summary>
    public static void HoldValue(Binding binding)
    {
        if (binding.Inner is not null)
        {
            HoldValue(binding.Inner);
        }
        else if (binding.Definition is ValueDefinition value)
        {
            var node = new Node(binding.Scope, binding, Lifetime.Singleton, null, BuildMode.Invoked);
            Enlist(node, value.Value);
        }
    }

    /// <summary>Caches the instance, unless it is stale, and wakes the waiters.</summary>
    /// <exception cref="ObjectDisposedException">Shutdown gave up waiting for the build. The instance has been stopped.</exception>
    public static void Publish(Node node, object instance)
    {
        var (scope, binding, asker) = (node.Scope, node.Binding, node.Parent);
        if (node.IsLearning || (node.Lifetime == Lifetime.Transient && binding.Shortcut is null))
        {
            Prove(node, instance);
        }

        if (node.IsUnlisted)
        {
            node.Finish(NodeState.Discarded);
            return;
        }

        var hooks = node.Rare is { IsSpent: true } ? HookKinds.None : Hooks.Of(instance, scope);
        var owner = hooks == HookKinds.None ? null : scope.Parent?.FindOwner(instance);
        TaskCompletionSource? signal;
        bool isTooLate;
        using (scope.Gate.Enter())
        {
            owner ??= hooks == HookKinds.None ? null : scope.Nodes.OwnerOf(instance);
            if (node.Lifetime == Lifetime.Transient && (hooks == HookKinds.None || owner is not null) && !binding.Definition.Options.HasHooks)
            {
                signal = node.Finish(NodeState.Discarded);
                scope.Died(node);
                isTooLate = false;
            }
            else
            {
                Hold(node, instance, hooks, owner);
                isTooLate = scope.State >= ScopeState.Closing && !binding.IsValue;
                var isStale = binding.IsRetired || node.Rare is { IsStale: true };
                signal = node.Finish(isTooLate ? NodeState.Stopping : isStale ? NodeState.Displaced : NodeState.Live);
            }
        }

        signal?.SetResult();
        if (isTooLate)
        {
            Orphans.StopClaimed(node);
            throw UsageErrors.Closed(scope, binding.Key);
        }

        scope.Rare?.Host?.Built(node, asker);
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
            node.Dependencies.Clear();
            if (node.Lifetime == Lifetime.Singleton && !rare.IsStale)
            {
                node.Binding.Failure = error;
            }

            signal = node.Finish(NodeState.Discarded);
            if (!node.IsUnlisted)
            {
                node.Scope.Died(node);
            }
        }

        signal?.SetResult();

        // Kept until shutdown, what each failed attempt opened would pile up under retries.
        Orphans.Stop(orphans);
    }

    private static Node NewTransient(Scope scope, Binding binding, Step? asker, BuildMode mode, Node? holder)
    {
        var node = new Node(scope, binding, Lifetime.Transient, asker, mode);
        if (holder is not null)
        {
            node.EnsureRare().Holder = holder;
        }

        return node;
    }

    private static Node Enlist(Node node, object instance)
    {
        using (node.Scope.Gate.Enter())
        {
            node.Scope.Nodes.Add(node);
            if (node.Binding.IsValue)
            {
                node.Binding.Node = node;
            }
        }

        Publish(node, instance);
        return node;
    }

    private static void Hold(Node node, object instance, HookKinds hooks, Node? owner)
    {
        node.Value = instance;
        if (owner is null)
        {
            node.Owned = hooks;
        }
        else
        {
            node.EnsureRare().Owner = owner;
        }

        node.Scope.Nodes.Finished(node);
        if (node.Lifetime == Lifetime.Transient)
        {
            node.Binding.NeedsOwner = true;
            if (node.Holder is { Lifetime: Lifetime.Singleton } singleton)
            {
                (singleton.EnsureRare().Held ??= []).Add(node);
            }
        }
    }

    private static void Prove(Node node, object instance)
    {
        var binding = node.Binding;
        if (node.Lifetime != Lifetime.Singleton && (binding.Hooks = Hooks.Of(instance, node.Scope)) != HookKinds.None)
        {
            binding.NeedsOwner = true;
        }

        (binding.IsProven, binding.Failure) = (true, null);

        // A wired transient's shortcut may be a chain, which is not worth setting up for one that is built only once.
        if (node.Lifetime != Lifetime.Transient || !binding.Definition.CanBuild || binding.Definition.Viewpoint is not null
            || (node.IsLearning && binding.Definition is WiredDefinition) || BuildWatch.IsListening(node.Scope.Tree) || binding.Lifetime != Lifetime.Transient)
        {
            return;
        }

        var shortcut = binding.Definition.MakeShortcut(binding);
        using (binding.Scope.Gate.Enter())
        {
            binding.Shortcut = binding.IsRetired || binding.IsHidden ? null : shortcut;
        }
    }
}
