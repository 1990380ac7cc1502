using System.Collections.Concurrent;
using Microsoft.Extensions.DependencyInjection;

namespace Do;

/// <summary>
/// A scope of the injector and the host scope that goes with it. Whichever is opened first gets the other on first use, and
/// closing either closes both. A clone's scope only borrows from its host scope, which hands out the original's services.
/// </summary>
internal sealed class ScopeLink : HostScope
{
    // The scope for which this thread is opening a host scope.
    [ThreadStatic]
    private static Scope? _opening;

    private readonly HostBridge _bridge;
    private readonly Ledger? _ledger;

    // What the host gave that has hooks, and whether the host disposes it.
    private ConcurrentDictionary<object, bool>? _made;
    private volatile bool _hasHandedOut;

    // Whether something was built while another thread held the host's lock. That thread gives it its place.
    private bool _hasUnplaced;

    private ScopeLink(HostBridge bridge, Scope scope, IServiceProvider provider, bool isOpenedByHost)
    {
        (_bridge, Scope, Provider, IsOpenedByHost) = (bridge, scope, provider, isOpenedByHost);
        Crossings = new Crossings(bridge, this);
        _ledger = scope.Tree == bridge.Injector.Scope.Tree ? new Ledger(bridge, this) : null;
        _ledger?.Open();
    }

    public Scope Scope { get; }

    public IServiceProvider Provider { get; }

    public bool IsOpenedByHost { get; }

    public bool IsRoot => Scope.Parent is null;

    public Crossings Crossings { get; }

    public override bool IsIdle => IsOpenedByHost && !IsRoot && !_ledger!.Queue.IsUsed && Scope.Registry is null;

    public override StopStep? Release => IsRoot ? null : new(_ => DisposeHostAsync((IDisposable)Provider));

    public static ScopeLink ForRoot(HostBridge bridge, IServiceProvider provider)
    {
        var link = new ScopeLink(bridge, bridge.Injector.Scope, provider, isOpenedByHost: true);
        link.Scope.EnsureRare().Host = link;
        link.PlaceExisting();
        return link;
    }

    public static ScopeLink ForHostScope(HostBridge bridge, IServiceProvider provider)
    {
        if (_opening is { } scope)
        {
            return new(bridge, scope, provider, isOpenedByHost: false);
        }

        var link = new ScopeLink(bridge, bridge.Injector.Scope.CreateChild(null), provider, isOpenedByHost: true);
        link.Scope.EnsureRare().Host = link;
        return link;
    }

    // A thread that holds the host's lock on the scope finds the link made, and so never waits for the one that makes it.
    public static ScopeLink ForDoScope(HostBridge bridge, Scope scope) => scope.Rare?.Host as ScopeLink ?? OpenHostScope(bridge, scope);

    /// <summary>Whether the host keeps the export's instance in this scope of its own.</summary>
    public bool Caches(Export export) => export.Lifetime == (IsRoot ? Lifetime.Singleton : Lifetime.Scoped);

    public bool Made(object instance) => _made?.ContainsKey(instance) == true;

    /// <summary>Whether the host made the instance, and will dispose it when this scope ends.</summary>
    public bool HostDisposes(object instance) => _made?.GetValueOrDefault(instance) == true;

    /// <summary>Asks the host for one of its own services.</summary>
    public object? Ask(Injector from, ServiceKey key)
    {
        var instance = Crossings.Ask(from, key);
        if (instance is not null && Hooks.Has(instance) && Scope.FindOwner(instance) is null)
        {
            var isReadyMade = _bridge.Catalog.Find(key) is not { } found || (found.IsKeyedService ? found.KeyedImplementationInstance : found.ImplementationInstance) is not null;
            LazyInitializer.EnsureInitialized(ref _made, () => new(ReferenceEqualityComparer.Instance))[instance] = !isReadyMade;
        }

        return instance;
    }

    /// <summary>Answers the host's request for one of the injector's services.</summary>
    public object HandOut(Export export)
    {
        _hasHandedOut = true;
        Node? node = null;
        try
        {
            var instance = Crossings.Build(export);
            var binding = Lookup.FindExact(Scope, export.Key)!;
            var lifetime = binding.LifetimeIn(Scope);
            node = lifetime == Lifetime.Transient ? Scope.Nodes.OwnerOf(instance) : Scope.Nodes.Latest(binding, lifetime);
            if (instance is IDisposable or IAsyncDisposable)
            {
                DisposalRules.Check(_bridge, this, export, binding, instance);
            }

            _ledger!.HandOut(export, node, instance);
            return instance;
        }
        finally
        {
            // Also after a failure, which leaves the dependencies built.
            if (Interlocked.Exchange(ref _hasUnplaced, false))
            {
                PlaceExisting(node?.Order);
            }
        }
    }

    /// <summary>Disposes the host's side. The host stops at the first error, and the injector's instances are then disposed all the same.</summary>
    public async ValueTask DisposeHostAsync(IDisposable host)
    {
        try
        {
            if (host is IAsyncDisposable asyncHost)
            {
                await asyncHost.DisposeAsync().ConfigureAwait(false);
            }
            else
            {
                host.Dispose();
            }
        }
        catch (Exception error) when (_ledger is { Queue.HasEnded: false })
        {
            await _ledger.RecoverAsync(error).ConfigureAwait(false);
            throw;
        }
    }

    public override void Built(Node node, Step? asker)
    {
        if (_ledger is not null && Ledger.NeedsPlace(node) && !Crossings.TryRun(node.IsAwaited || HostCall.IsOnWorker(asker), () => Place(node)))
        {
            Volatile.Write(ref _hasUnplaced, true);
        }
    }

    public override bool Defer(Node node, StopStep disposal) => _ledger?.Queue.TryAdd(node, disposal) == true;

    public override bool Absorb(ShutdownReport report)
    {
        if (IsOpenedByHost)
        {
            _ledger!.Report(report.Entries);
        }

        return IsOpenedByHost;
    }

    public override void CheckChange(ServiceKey key, string change)
    {
        if (IsRoot || (IsOpenedByHost && _bridge.Exports.Find(key)?.Lifetime == Lifetime.Singleton))
        {
            throw BridgeErrors.HostIsBuilt(key, change, IsRoot);
        }

        if (_hasHandedOut || _ledger?.Queue.IsUsed == true)
        {
            throw BridgeErrors.ScopeIsInUse(key, change);
        }
    }

    private static ScopeLink OpenHostScope(HostBridge bridge, Scope scope)
    {
        var extras = scope.EnsureRare();
        lock (extras)
        {
            if (extras.Host is ScopeLink existing)
            {
                return existing;
            }

            // Nothing would close a host scope that was opened this late.
            if (scope.State >= ScopeState.Closing)
            {
                throw UsageErrors.Closed(scope);
            }

            var provider = bridge.Root.Provider.CreateScope().ServiceProvider;
            _opening = scope;
            try
            {
                var isClone = scope.Tree != bridge.Root.Scope.Tree;
                var link = isClone ? new(bridge, scope, provider, isOpenedByHost: false) : provider.GetRequiredService<ScopeLink>();
                extras.Host = link;
                link.PlaceExisting();
                return link;
            }
            finally
            {
                _opening = null;
            }
        }
    }

    private void PlaceExisting(int? newest = null)
    {
        foreach (var node in Scope.Nodes.ToList().Where(node => _ledger is not null && Ledger.NeedsPlace(node) && !(node.Order > newest)).OrderBy(node => node.Order))
        {
            Place(node);
        }
    }

    private void Place(Node node)
    {
        try
        {
            _ledger!.Place(node);
        }
        catch (ObjectDisposedException)
        {
            // The host has closed its list. An instance with no place on it is disposed at its turn in the injector's order.
        }
    }
}
