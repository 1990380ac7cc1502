namespace Do;

/// <summary>
/// The state behind a root injector or a scope. <see cref="Gate"/> guards <see cref="State"/>, <see cref="Nodes"/>, the
/// states of those nodes and <see cref="Rare"/>. It is held for a few instructions or one pass over the nodes, never across
/// user code, and never together with another scope's gate.
/// </summary>
internal sealed class Scope
{
    public Gate Gate;
    public NodeList Nodes;
    public ChildScopes.Links Siblings;
    public volatile ScopeState State;

    private Extras? _extras;

    public Scope(ScopeTree tree, Injector injector)
    {
        (Tree, Injector) = (tree, injector);
        tree.Root = this;
        tree.Registry = Registry = new Registry(this);
    }

    private Scope(Scope parent)
    {
        (Tree, Parent) = (parent.Tree, parent);
        Injector = new Injector(this, BindingTable.None);
    }

    public ScopeTree Tree { get; }

    public Scope? Parent { get; }

    /// <summary>The handle that users hold.</summary>
    public Injector Injector { get; }

    /// <summary>The scope's own registrations. Most scopes have none.</summary>
    public Registry? Registry { get => Volatile.Read(ref field); private set => Volatile.Write(ref field, value); }

    public string? Name => Rare?.Name;

    /// <summary>The thread that is closing the scope by the quick way of <see cref="Disposal"/>, or zero.</summary>
    public int ClosingThread { get; set; }

    public bool IsClosingQuickly => ClosingThread != 0 && State != ScopeState.Closed;

    public Extras? Rare => Volatile.Read(ref _extras);

    /// <summary>Whether neither this scope nor any above it has begun to shut down.</summary>
    public bool IsOpenToRoot => IsBuildable(null);

    /// <summary>Fires when the scope begins to shut down.</summary>
    public CancellationToken Stopping
    {
        get
        {
            using (Gate.Enter())
            {
                return State == ScopeState.Open ? (EnsureRare().Stopping ??= new()).Token : new(canceled: true);
            }
        }
    }

    /// <summary>The open scopes directly below this one.</summary>
    public List<Scope> Children => Rare?.Children?.ToList() ?? [];

    public Extras EnsureRare() => Rare ?? Interlocked.CompareExchange(ref _extras, new(), null) ?? _extras;

    /// <param name="name">What errors and graphs call it.</param>
    /// <param name="opener">The build whose provider is opening it.</param>
    public Scope CreateChild(string? name, Node? opener = null)
    {
        var child = new Scope(this);
        if (name is not null)
        {
            child.EnsureRare().Name = name;
        }

        if (!ChildScopes.TryAdd(this, child))
        {
            throw UsageErrors.Closed(this);
        }

        if ((Rare?.Opener ?? opener) is { IsBuilding: true } build)
        {
            child.EnsureRare().Opener = build;
            child.Unshare();
        }

        return child;
    }

    public Registry EnsureRegistry()
    {
        if (Registry is null)
        {
            using (Gate.Enter())
            {
                Registry ??= new Registry(this);
            }
        }

        // Every caller makes sure, because none may register until the root's table is out of use here.
        if (Parent is not null && Rare?.IsUnshared != true)
        {
            Unshare();
        }

        return Registry;
    }

    /// <summary>Gives the root's injector the table that has replaced its last one.</summary>
    public void ShareTable(Binding[] table)
    {
        using (Gate.Enter())
        {
            if (State == ScopeState.Open)
            {
                Injector.Table = table;
            }
        }
    }

    /// <summary>Whether a build may begin. Once shutdown has begun, only one that a build in flight needs may.</summary>
    public bool IsBuildable(Step? asker)
    {
        for (var scope = this; scope is not null; scope = scope.Parent)
        {
            if (scope.State != ScopeState.Open && (scope.State != ScopeState.Draining || asker?.Build is null))
            {
                return false;
            }
        }

        return true;
    }

    public void CheckBuildable(ServiceKey key, Step? asker)
    {
        if (!IsBuildable(asker))
        {
            throw UsageErrors.Closed(this, key);
        }
    }

    /// <summary>Whether this is the given scope or one below it.</summary>
    public bool IsWithin(Scope ancestor)
    {
        var scope = this;
        while (scope is not null && scope != ancestor)
        {
            scope = scope.Parent;
        }

        return scope is not null;
    }

    /// <summary>The node, here or above, that first held the instance.</summary>
    public Node? FindOwner(object instance) => Nodes.OwnerOf(instance) ?? Parent?.FindOwner(instance);

    /// <summary>The scopes from the root down to this one.</summary>
    public IEnumerable<Scope> FromRoot()
    {
        var scopes = new Stack<Scope>();
        for (var scope = this; scope is not null; scope = scope.Parent)
        {
            scopes.Push(scope);
        }

        return scopes;
    }

    /// <summary>This scope and all open ones below it, each before its children.</summary>
    public List<Scope> WithDescendants()
    {
        List<Scope> scopes = [this];
        for (var i = 0; i < scopes.Count; i++)
        {
            scopes.AddRange(scopes[i].Children);
        }

        return scopes;
    }

    /// <summary>Notes that a node is stopped or discarded, so that such nodes do not pile up. The caller holds the gate.</summary>
    public void Died(Node node)
    {
        if (Nodes.Died(node) && Rare is { } rare)
        {
            rare.Dependents = null;
            rare.LateEdges?.RemoveAll(edge => edge.Source.IsDead || edge.Target.IsDead);
        }
    }

    /// <summary>Leaves the open state, which sends every call down the path that checks it. The caller holds the gate.</summary>
    public void BeginClose(ScopeState state)
    {
        State = state;
        Injector.Table = BindingTable.None;
    }

    // A new child copies its parent's table under a gate that listing the children takes too, so none is missed.
    private void Unshare()
    {
        Injector.Table = BindingTable.None;
        Interlocked.MemoryBarrier();
        if (Rare?.Children is not null)
        {
            Children.ForEach(child => child.Unshare());
        }

        EnsureRare().IsUnshared = true;
    }

    /// <summary>What few scopes need, kept apart so that a request's scope stays small.</summary>
    public sealed class Extras
    {
        public string? Name { get; set; }

        public bool IsUnshared { get => Volatile.Read(ref field); set => Volatile.Write(ref field, value); }

        /// <summary>The build that opened the scope. While that runs, what is invoked here counts as its dependency.</summary>
        public Node? Opener { get => Volatile.Read(ref field); set => Volatile.Write(ref field, value); }

        public ChildScopes? Children { get => Volatile.Read(ref field); set => Volatile.Write(ref field, value); }

        public CancellationTokenSource? Stopping { get; set; }

        /// <summary>The edges that were added after their source was built, oldest first. Only these can close a loop.</summary>
        public List<(Node Source, Node Target)>? LateEdges { get; set; }

        /// <summary>The edges reversed. It is made when an override first needs it, and kept up from then on.</summary>
        public DependentIndex? Dependents { get; set; }

        /// <summary>The shutdown that callers share.</summary>
        public Closure? Closure { get; set; }

        public HostScope? Host { get => Volatile.Read(ref field); set => Volatile.Write(ref field, value); }

        /// <summary>Whether closing the scope takes no more than stopping its nodes, last built first.</summary>
        public bool IsPlain => Children is null && Stopping is null && LateEdges is null;
    }
}
