namespace Do;

/// <summary>
/// One build, and then the instance it gave: a vertex of the dependency graph. Its state changes under the gate of its
/// scope. <see cref="Value"/> is written before the state that publishes it, so a reader of the state needs no gate.
/// </summary>
internal sealed class Node : Step
{
    public const int Unlisted = -1;

    /// <summary>The nodes that were invoked for this one, during its build or later, and any link that stands for more of them. The gate guards changes.</summary>
    public SmallSet Dependencies;

    /// <summary>The next older node of the scope.</summary>
    public volatile Node? Next;

    public volatile NodeState State;

    private Traits _traits;

    // The scope, or the extras, which know it. One field serves both, because every request allocates nodes.
    private volatile object _home;

    public Node(Scope scope, Binding binding, Lifetime lifetime, Step? parent, BuildMode mode)
        : base(binding, parent, StepKind.Build)
    {
        _home = scope;
        _traits = (Traits)lifetime
            | (mode == BuildMode.Awaited || parent?.Build is { IsAwaited: true } ? Traits.Awaited : 0)
            | (mode == BuildMode.Awaited && binding.Definition.CanBuildAsync ? Traits.Async : 0)
            | (lifetime == Lifetime.Singleton || !binding.IsProven ? Traits.Learning : 0);
    }

    /// <summary>A build on the linked path. It learns who asked only if somebody needs to know.</summary>
    public Node(Scope scope, Binding binding, Lifetime lifetime, object link)
        : base(binding, null, StepKind.Build)
    {
        _home = scope;
        Dependencies = new(link);
        _traits = (Traits)lifetime | Traits.Adrift;
    }

    [Flags]
    private enum Traits : byte
    {
        Lifetime = 3,
        Awaited = 4,
        Async = 8,
        Learning = 16,
        Adrift = 32,
        Flowing = 64,
        ForHook = 128,
    }

    public Scope Scope => _home is var home && home is Scope scope ? scope : Unchecked.Own<Extras>(home)!.Scope;

    /// <summary>The instance. It means nothing while the node is building.</summary>
    public object? Value { get => Content; set => Content = value; }

    /// <summary>The place among the scope's nodes by the time the build finished. Negative if it is not in their list.</summary>
    public int Order;

    /// <summary>The hooks of the instance, if this node was the first to hold it.</summary>
    public HookKinds Owned;

    public Lifetime Lifetime => (Lifetime)(_traits & Traits.Lifetime);

    /// <summary>Whether the build runs under <c>InvokeAsync</c>.</summary>
    public bool IsAwaited => (_traits & Traits.Awaited) != 0;

    /// <summary>Whether the provider itself may await, and so go on on any thread.</summary>
    public bool IsAsync => (_traits & Traits.Async) != 0;

    /// <summary>Whether the build is timed, followed across threads, and noted in <see cref="Binding.Uses"/>.</summary>
    public bool IsLearning => (_traits & Traits.Learning) != 0;

    /// <summary>Whether the execution context of its provider names it.</summary>
    public bool Flows => (_traits & Traits.Flowing) != 0;

    /// <summary>Whether a shutdown hook asked for it, so that the shutdown will stop it though it comes late.</summary>
    public bool IsForHook => (_traits & Traits.ForHook) != 0;

    /// <summary>Whether its <see cref="Step.Parent"/> is yet to be set.</summary>
    public bool IsAdrift => (_traits & Traits.Adrift) != 0;

    public Node[] Edges => Array.FindAll(Dependencies.ToArray<Node>(), node => !node.IsSpentTransient);

    /// <summary>Whether it is a transient that was built and not kept.</summary>
    public bool IsSpentTransient => State == NodeState.Discarded && Lifetime == Lifetime.Transient;

    public bool IsBuilding => State == NodeState.Building;

    public bool IsDead => State is NodeState.Stopped or NodeState.Discarded;

    public bool IsLive => State == NodeState.Live;

    /// <summary>Whether the instance is in use: live, and not a transient whose registration or holder has been displaced.</summary>
    public bool IsCurrent => IsLive && !Binding.IsRetired && (Rare?.Holder?.State is null or NodeState.Live or NodeState.Building)
        && !(Lifetime == Lifetime.Transient && Lookup.IsOverridden(Scope, Binding));

    /// <summary>The singleton or scoped service that this is, or that this transient was made for.</summary>
    public Node? Holder => Lifetime == Lifetime.Transient ? Rare?.Holder : this;

    /// <summary>The node that first held the instance, which is this one unless it forwards.</summary>
    public Node Owner => Rare?.Owner ?? this;

    /// <summary>Whether it only stands for a transient's registration. See <see cref="Binding.Token"/>.</summary>
    public bool IsToken => Binding.TokenIfAny == this;

    /// <summary>Whether it is a transient that belongs to its caller, and so is in no scope's list.</summary>
    public bool IsUnlisted => Order == Unlisted;

    /// <summary>Whether it is a transient's build or instance, and not its token.</summary>
    public bool IsTransientInstance => Lifetime == Lifetime.Transient && !IsToken;

    /// <summary>Whether it is a transient that its scope holds, or may come to hold.</summary>
    public bool IsKeptTransient => Lifetime == Lifetime.Transient && !IsUnlisted && State != NodeState.Discarded;

    public Extras? Rare => _home as Extras;

    /// <summary>The instance's own hooks that stopping the node calls.</summary>
    public HookKinds Due => Binding.Definition.Options.Ownership switch
    {
        Ownership.Borrowed => HookKinds.None,
        Ownership.Default when Binding.IsValue => Owned & HookKinds.Shutdown,
        _ => Owned & ~(HookKinds.Health | HookKinds.Listed),
    };

    /// <summary>Whether the instance is on a host's disposal list, so that the host disposes it.</summary>
    public bool IsListed => (Owned & HookKinds.Listed) != 0;

    /// <summary>Whether stopping it calls more than a disposal.</summary>
    public bool HasShutdownHook => (Due & HookKinds.Shutdown) != 0 || Binding.Definition.Options is { Ownership: not Ownership.Borrowed, ShutdownHooks.Length: > 0 };

    public static Node NewToken(Binding binding) =>
        new(binding.Scope, binding, Lifetime.Transient, null, BuildMode.Invoked) { State = NodeState.Live };

    // Only the thread that claims the node and runs its provider writes the traits.
    public void MarkFlowing() => _traits |= Traits.Flowing;

    public void MarkForHook() => _traits |= Traits.ForHook;

    public void Anchor(Step? parent)
    {
        Content = parent;
        _traits = (_traits & ~Traits.Adrift) | (parent?.Build is { IsAwaited: true } ? Traits.Awaited : 0);
    }

    /// <summary>Whether a node of the scope has no extras, which this tells without a type test.</summary>
    public bool IsBareIn(Scope scope) => _home == scope;

    public Extras EnsureRare() => Rare ?? AddExtras(Scope);

    /// <summary>Takes the instance, as its owner unless another was first. The caller holds the gate.</summary>
    public void Hold(object instance, HookKinds hooks, Node? owner)
    {
        Value = instance;
        if (Binding.Definition.Options.AddsToShutdown || (owner is not null && Scope.Host is null))
        {
            Scope.EnsureRare().HasSpecialNodes = true;
        }

        if (owner is null)
        {
            Owned = hooks;
        }
        else
        {
            EnsureRare().Owner = owner;
        }

        Scope.Nodes.Finished(this);
    }

    /// <summary>Changes the state, and keeps the hot path's copy of the instance in step. The caller holds the gate.</summary>
    public void Become(NodeState state)
    {
        State = state;
        if (Lifetime == Lifetime.Singleton && Binding.Node == this && Scope.Parent is null && (!Binding.IsValue || Binding.Definition.Lifetime != Lifetime.Scoped))
        {
            Binding.Instance = state == NodeState.Live && !Binding.IsHidden && Scope.Tree.Events is null ? Value : null;
        }
    }

    /// <summary>The same for an override, which may meet a quick close. That stops nodes without the gate, and must not be undone.</summary>
    public void BecomeUnlessStopped(NodeState state)
    {
        if (!Scope.IsClosingQuickly)
        {
            Become(state);
        }
        else if (State is not NodeState.Stopped and var seen)
        {
            Interlocked.CompareExchange(ref State, state, seen);
        }
    }

    /// <summary>Returns a task that ends, without an error, when the node leaves the given state.</summary>
    public Task WhenNoLonger(NodeState state)
    {
        using (Scope.Gate.Enter())
        {
            return State == state ? (EnsureRare().Signal ??= Tasks.NewSignal()).Task : Task.CompletedTask;
        }
    }

    /// <summary>Ends a build or a stop. The caller holds the gate, and completes the returned signal after leaving it.</summary>
    public TaskCompletionSource? Finish(NodeState state)
    {
        if (state == NodeState.Discarded)
        {
            Content = null;
        }

        Become(state);
        if (Rare is not { Signal: { } signal } rare)
        {
            return null;
        }

        rare.Signal = null;
        return signal;
    }

    private Extras AddExtras(Scope scope)
    {
        Interlocked.CompareExchange(ref _home, new Extras(scope), scope);
        return Rare!;
    }

    /// <summary>What few nodes need, kept apart so that a scope's nodes stay small.</summary>
    public sealed class Extras(Scope scope)
    {
        public Scope Scope { get; } = scope;

        public TaskCompletionSource? Signal { get; set; }

        public Exception? Failure { get; set; }

        /// <summary>Whether something that the build in flight rests on has been displaced.</summary>
        public bool IsStale { get => Volatile.Read(ref field); set => Volatile.Write(ref field, value); }

        /// <summary>Whether it holds a value that has been stopped before, and so has no hooks left to run.</summary>
        public bool IsSpent { get; set; }

        /// <summary>Whether a partial shutdown is going to stop it, so that no provider may be given it any more.</summary>
        public bool IsDoomed { get => Volatile.Read(ref field); set => Volatile.Write(ref field, value); }

        public Node? Holder { get; set; }

        public Node? Owner { get; set; }

        /// <summary>For a transient that is not kept, the transient that it was made for.</summary>
        public Node? Keeper { get; set; }

        /// <summary>The transients that this singleton owns, in the order built.</summary>
        public List<Node>? Held { get; set; }

        /// <summary>Who is waiting for the build, once for each wait. The lock that finds loops guards it.</summary>
        public List<Step>? Waiters { get; set; }
    }
}
