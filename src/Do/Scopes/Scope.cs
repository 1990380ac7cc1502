using System.Runtime.CompilerServices;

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
    public ChildScopes.Row? Row;
    public byte Seat;
    public volatile ScopeState State;

    /// <summary>Whether the scope may differ from the root, so that the root's links do not hold in it. It never goes back.</summary>
    public volatile bool IsUnlinked;

    /// <summary>The host's scope that goes with this one.</summary>
    public volatile HostScope? Host;

    /// <summary>The scope's own registrations. Most scopes have none.</summary>
    public volatile Registry? Registry;

    public volatile Extras? Rare;

    private Injector? _injector;

    public Scope(ScopeTree tree, Injector injector)
    {
        (Tree, _injector) = (tree, injector);
        tree.Root = this;
        tree.Registry = Registry = new Registry(this);
    }

    private Scope(Scope parent) => (Tree, Parent) = (parent.Tree, parent);

    public readonly ScopeTree Tree;

    public readonly Scope? Parent;

    /// <summary>The handle that users hold. A scope that the host opened mostly needs none. Not to be read under the gate.</summary>
    public Injector Injector => _injector ?? AddInjector();

    public string? Name => Rare?.Name;

    public string? NearestName => Name ?? Parent?.NearestName;

    /// <summary>The thread that is closing the scope by the quick way. It is negative if that calls nothing, and zero if it takes the other way.</summary>
    public int ClosingThread;

    public bool IsClosingQuickly => ClosingThread != 0 && State != ScopeState.Closed;

    /// <summary>Whether neither this scope nor any above it has begun to shut down.</summary>
    public bool IsOpenToRoot => IsAtMost(ScopeState.Open);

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
    public List<Scope> Children => Rare?.Children?.ToList(this) ?? [];

    /// <summary>Whether neither this scope nor any above it has got beyond the state.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsAtMost(ScopeState state)
    {
        for (var scope = this; scope is not null; scope = scope.Parent)
        {
            if (scope.State > state)
            {
                return false;
            }
        }

        return true;
    }

    public Extras EnsureRare() => Rare ?? Interlocked.CompareExchange(ref Rare, new(), null) ?? Rare;

    public Registry EnsureRegistry() => Registry ?? Interlocked.CompareExchange(ref Registry, new(this), null) ?? Registry;

    /// <summary>Returns null if this scope has got beyond the given state.</summary>
    public Scope? TryCreateChild(string? name, ScopeState latest, bool hasInjector)
    {
        var child = new Scope(this);
        child._injector = hasInjector ? new(child) : null;
        if (name is not null)
        {
            child.EnsureRare().Name = name;
        }

        return ChildScopes.TryAdd(this, child, latest) ? child : null;
    }

    /// <summary>Gives the root's injector the table that has replaced its last one.</summary>
    public void ShareTable(Binding[] table)
    {
        using (Gate.Enter())
        {
            if (State == ScopeState.Open)
            {
                _injector!.Table = table;
            }
        }
    }

    /// <summary>Takes after the parent, before anybody else can see this scope.</summary>
    public void Inherit(Scope parent)
    {
        _injector?.Table = parent._injector?.Table ?? BindingTable.None;
        IsUnlinked = parent.IsUnlinked;
    }

    /// <summary>Sends every call down the path that checks the scope. The caller holds the gate.</summary>
    public void DropTable() => _injector?.Table = BindingTable.None;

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

    /// <summary>Leaves the open state. The caller holds the gate.</summary>
    public void BeginClose(ScopeState state)
    {
        State = state;
        DropTable();
    }

    public override string ToString() => Parent is null ? "the injector" : Name is { } name ? $"the scope {ServiceKey.Quote(name)}" : "the scope";

    private Injector AddInjector()
    {
        using (Gate.Enter())
        {
            return _injector ??= new(this) { Table = State == ScopeState.Open && !IsUnlinked ? Tree.Root.Injector.Table : BindingTable.None };
        }
    }

    /// <summary>What few scopes need, kept apart so that a request's scope stays small.</summary>
    public sealed class Extras
    {
        public string? Name { get; set; }

        /// <summary>The service whose provider or hook opened the scope. What is invoked here counts as its dependency.</summary>
        public Node? Opener { get => Volatile.Read(ref field); set => Volatile.Write(ref field, value); }

        public ChildScopes? Children { get => Volatile.Read(ref field); set => Volatile.Write(ref field, value); }

        public CancellationTokenSource? Stopping { get; set; }

        /// <summary>The edges that were added after their source was built, oldest first. Only these can close a loop.</summary>
        public List<(Node Source, Node Target)>? LateEdges { get; private set; }

        /// <summary>The edges reversed. It is made when an override first needs it, and kept up from then on.</summary>
        public DependentIndex? Dependents { get; set; }

        /// <summary>The report of the one shutdown, which later callers wait for.</summary>
        public TaskCompletionSource<ShutdownReport>? Report { get; set; }

        /// <summary>Who is running that shutdown, unless it takes the quick way.</summary>
        public object? Closer { get; set; }

        /// <summary>Whether a node may have options that add to a shutdown, or may forward to an owner that it reorders.</summary>
        public volatile bool HasSpecialNodes;

        /// <summary>Whether closing the scope takes no more than stopping its nodes, last built first.</summary>
        public bool IsPlain => Children is null && Stopping is null && LateEdges is null && !HasSpecialNodes;

        public void AddLateEdge(Node source, Node target) => (LateEdges ??= []).Add((source, target));
    }
}
