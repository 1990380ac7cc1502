using System.Runtime.ExceptionServices;
using Microsoft.Extensions.DependencyInjection;

namespace Do;

/// <summary>
/// A scope of the injector and the host scope that goes with it. Whichever is opened first gets the other on first use, and
/// closing either closes both. A clone's scope only borrows from its host scope, which hands out the original's services.
/// The link is the injector's lowest entry on the host's disposal list.
/// </summary>
internal sealed class ScopeLink : HostScope, IDisposable, IAsyncDisposable
{
    // The scope for which this thread is opening a host scope.
    [ThreadStatic]
    private static Scope? _opening;

    private Ledger? _ledger;
    private Crossings? _crossings;

    // What the host gave that has hooks.
    private SmallSet _made;
    private bool _hasReceived;
    private volatile bool _hasHandedOut;
    private volatile bool _isEnding;

    /// <summary>What the host calls when one of its scopes first needs the injector.</summary>
    public ScopeLink(HostBridge bridge, IServiceProvider provider)
    {
        (Bridge, Provider, IsOpenedByHost) = (bridge, provider, _opening is null);
        Scope = _opening ?? (provider == bridge.Root.Provider ? bridge.Root.Scope : Stops.OpenScope(bridge.Root.Scope, null));
        if (IsIdle)
        {
            Scope.Host = this;
        }
    }

    internal ScopeLink(HostBridge bridge, Scope scope, IServiceProvider provider) => (Bridge, Scope, Provider, IsOpenedByHost) = (bridge, scope, provider, scope.Parent is null);

    public HostBridge Bridge { get; }

    public Scope Scope { get; }

    public IServiceProvider Provider { get; }

    public bool IsOpenedByHost { get; }

    /// <summary>Whether the host's list has anything of the injector's, apart from this link.</summary>
    public bool HasPlaced { get; set; }

    /// <summary>Whether the host's list has anything that a service of the injector's may use.</summary>
    public bool HasDisposables => HasPlaced || _hasReceived;

    /// <summary>Whether a disposable of the host's may have the injector. Mostly none has, so this is only set in Development.</summary>
    public bool IsLent { get; private set; }

    public bool IsRoot => Scope.Parent is null;

    /// <summary>Null for a clone's scope, whose instances the host never sees.</summary>
    public Ledger? Ledger => _ledger ?? (Scope.Tree != Bridge.Injector.Scope.Tree ? null : Interlocked.CompareExchange(ref _ledger, new(this), null) ?? _ledger);

    public Crossings Crossings => _crossings ?? Interlocked.CompareExchange(ref _crossings, new(this), null) ?? _crossings;

    public bool IsLockedByCaller => IsLockedBy(Trail.Current);

    public override bool IsIdle => IsOpenedByHost && !IsRoot;

    public override bool OutlastsHooks => IsIdle && Scope.Nodes.InFlight == 0 && !Scope.WithDescendants().Exists(level => level.Nodes.ToList().Exists(node => node.HasShutdownHook));

    public override bool MustRelease => !_isEnding && !IsRoot && (HasPlaced || !IsOpenedByHost);

    // A host that does not check scopes makes a second link for its root.
    private ScopeLink Real => IsRoot ? Bridge.Root : this;

    /// <summary>The link of the provider that a factory was called with.</summary>
    /// <param name="provider">That provider.</param>
    /// <param name="isScope">Whether the factory's service is scoped. The root refuses those if the host checks scopes.</param>
    public static ScopeLink Of(IServiceProvider provider, bool isScope) =>
        !isScope && provider.GetService(typeof(HostBridge)) is HostBridge { Root: var root } && root.Provider == provider ? root : ((ScopeLink)provider.GetService(typeof(ScopeLink))!).Real;

    /// <summary>The same, without asking the host if it is the one that called the thread last, as for a controller's second service.</summary>
    public static ScopeLink Of(IServiceProvider provider, bool isScope, HostThread thread)
    {
        if (thread.LastCaller.Row?.At(thread.LastCaller.Seat)?.Host is ScopeLink last && last.Provider == provider)
        {
            return last;
        }

        var link = Of(provider, isScope);
        thread.LastCaller = (link.Scope.Row, link.Scope.Seat);
        return link;
    }

    // A thread that holds the host's lock on the scope finds the link made, and so never waits for the one that makes it.
    public static ScopeLink ForDoScope(HostBridge bridge, Scope scope) => scope.Host as ScopeLink ?? OpenHostScope(bridge, scope);

    /// <summary>Whether the thread is in the factory of a scoped export, for which the host locks the whole scope.</summary>
    public bool IsLockedBy(HostThread thread) => thread.Host == this && thread.Request is Export { Lifetime: Lifetime.Scoped };

    /// <summary>Joins a scope that may have built services already.</summary>
    public void Pair()
    {
        using (Scope.Gate.Enter())
        {
            Scope.Host = this;
            foreach (var node in Scope.Nodes.ToList().Where(node => node is { Order: > 0, State: < NodeState.Stopping, Binding.IsValue: false }).OrderBy(node => node.Order))
            {
                Note(node, Trail.Current);
            }
        }

        _ledger?.Settle(null, null, null);
    }

    /// <summary>Answers the host's request for one of the injector's services.</summary>
    public object HandOut(Export export, HostThread thread)
    {
        var (outerHost, outerRequest) = (thread.Host, thread.Request);
        if (outerHost != this || export.Lifetime != Lifetime.Transient)
        {
            (thread.Host, thread.Request, thread.LastGiven) = (this, export, default);
        }

        _hasHandedOut = true;
        object? instance = null;
        try
        {
            var binding = Bridge.BindingOf(export) ?? throw Resolver.Missing(Scope.Injector, export.Key);
            var linked = IsRoot ? null : Linked.TryRun(Scope, binding);
            var built = linked ?? Resolver.Invoke(IsRoot ? Bridge.Keeper : Scope.Injector, binding.Key.Type, binding.Key.Name);
            if (!(linked is not null && binding.IsPlain) && built is IDisposable or IAsyncDisposable)
            {
                DisposalRules.Check(this, export, binding, built);

                // A value was not built, so nothing has noted it.
                _ = Scope.Nodes.OwnerOf(built) is { IsListed: false } ? Ledger : null;
            }

            return instance = built;
        }
        catch (ProviderException error) when (error.InnerException is { } cause && Bridge.Options.UnwrapExceptions)
        {
            ExceptionDispatchInfo.Throw(cause);
            throw;
        }
        finally
        {
            try
            {
                // Also after a failure, which leaves the dependencies built.
                _ledger?.Settle(export, instance, null);
            }
            finally
            {
                (thread.Host, thread.Request, thread.LastGiven) = (outerHost, outerRequest, default);
            }
        }
    }

    /// <summary>Whether the instance is the host's, and lives as long as this scope.</summary>
    public bool Made(object instance) => _made.Contains(instance);

    /// <summary>Notes an instance with hooks that the host has given. Returns whether it is the host's own, and new to the injector.</summary>
    /// <param name="instance">The instance.</param>
    /// <param name="isConstructed">Whether it came from a constructor, and so is no older scope's. Asking a root with many services would hash it.</param>
    public bool Received(object instance, bool isConstructed)
    {
        if (Made(instance) || (isConstructed ? Scope.Nodes.OwnerOf(instance) : Scope.FindOwner(instance)) is not null)
        {
            return false;
        }

        using (Scope.Gate.Enter())
        {
            _hasReceived = true;
            return _made.Add(instance);
        }
    }

    /// <summary>Answers the host's request for the injector itself.</summary>
    public Injector Lend()
    {
        IsLent = Bridge is { MayHaveUsers: true, IsDevelopment: true };
        return Scope.Injector;
    }

    /// <summary>Disposes the host's side. The host stops at the first error, and the injector's instances are then disposed all the same.</summary>
    public async ValueTask DisposeHostAsync(IDisposable host)
    {
        try
        {
            await StopStep.Disposing(host).Run(CancellationToken.None).ConfigureAwait(false);
        }
        catch (Exception error) when (!_isEnding && _ledger is not null)
        {
            await _ledger.Queue.RecoverAsync(error).ConfigureAwait(false);
            throw;
        }
    }

    public override ValueTask ReleaseAsync(CancellationToken token) => DisposeHostAsync((IDisposable)Provider);

    public void Dispose() => Real.EndAsync(TeardownMode.Blocking)?.GetAwaiter().GetResult();

    public ValueTask DisposeAsync() => Real.EndAsync(TeardownMode.Inline) is { } ending ? new(ending) : default;

    // Most scopes never need a ledger: while the host's request holds its lock, a plain disposable with one key can join its list at once.
    // A node with a WithShutdown hook has given the scope extras by now, and so does not count as plain.
    public override object? Note(Node node, HostThread thread)
    {
        if (_ledger is null && IsIdle && Scope.Rare is null && node.IsBareIn(Scope) && node is { Lifetime: Lifetime.Scoped, Due: HookKinds.Dispose or HookKinds.DisposeAsync }
            && node.Binding.Exports is Export[] and [{ Lifetime: Lifetime.Scoped } only] && IsLockedBy(thread)
            && !((only.MayInvokeLate ??= Builder.MayUseWorkers(node.Binding)) && HasDisposables))
        {
            node.Owned |= HookKinds.Listed;
            HasPlaced = true;
            return only;
        }

        var ledger = node.Owner.Owned != HookKinds.None || node.HasShutdownHook || Made(node.Value!) ? Ledger : null;
        ledger?.Note(node);
        return ledger;
    }

    public override void Built(Node node, object note, Step? asker, HostThread thread)
    {
        if (note is Export export && export != thread.Request)
        {
            try
            {
                Ledger.Offer(Provider, export, node.Value!, thread);
            }
            catch (ObjectDisposedException)
            {
                // The host has closed its list, so the disposal is the injector's after all.
                using (Scope.Gate.Enter())
                {
                    node.Owned &= ~HookKinds.Listed;
                }
            }
        }
        else if (note is Ledger ledger && ledger.IsDue(node, thread))
        {
            ledger.Settle(null, null, new(node.Binding, asker ?? Trail.Asker(Scope.Injector), StepKind.Bare));
        }
    }

    public override bool Defer(Node node) => Ledger?.Queue.TryAdd(node) == true;

    public override bool Absorb(ShutdownReport report)
    {
        if (IsOpenedByHost && !report.Succeeded)
        {
            Ledger!.Queue.Report(report.Entries);
        }

        return IsOpenedByHost;
    }

    public override void CheckChange(ServiceKey key, string change)
    {
        if (IsRoot || (IsOpenedByHost && Lookup.FindExact(Scope.Tree.Root, key) is { IsHosted: true } or { Lifetime: Lifetime.Singleton, Key.Name: not PrivateName }))
        {
            throw BridgeErrors.HostIsBuilt(key, change, IsRoot);
        }

        if (_hasHandedOut || HasPlaced)
        {
            throw BridgeErrors.ScopeIsInUse(key, change);
        }
    }

    public override void Wait(Binding awaited, Func<Task> start)
    {
        using var relay = new Relay(Crossings, awaited, IsLockedByCaller && !IsRoot);
        relay.Wait(start(), Bridge.StartAborted);
    }

    // A singleton asks the root, whose services do not share one lock. A context that is there already must stay the provider's.
    public override object? Run(Binding binding, Func<object?> provider)
    {
        if (IsRoot || binding.Scope.Parent is null && binding.Lifetime == Lifetime.Singleton || SynchronizationContext.Current is not null || !Tasks.CanBlock)
        {
            return provider();
        }

        using var relay = new Relay(Crossings, binding, IsLockedByCaller);
        return relay.Run(provider);
    }

    private static ScopeLink OpenHostScope(HostBridge bridge, Scope scope)
    {
        lock (scope.EnsureRare())
        {
            if (scope.Host is ScopeLink existing)
            {
                return existing;
            }

            // Nothing would close a host scope that was opened this late.
            if (scope.State > ScopeState.Closing || scope.IsClosingQuickly && scope.ClosingThread != Threads.Id)
            {
                throw UsageErrors.Closed(scope);
            }

            var provider = bridge.Root.Provider.CreateScope().ServiceProvider;
            _opening = scope;
            try
            {
                var link = scope.Tree == bridge.Root.Scope.Tree ? provider.GetRequiredService<ScopeLink>() : new(bridge, scope, provider);
                link.Pair();
                return link;
            }
            finally
            {
                _opening = null;
            }
        }
    }

    private Task? EndAsync(TeardownMode mode)
    {
        _isEnding = true;
        _ledger?.WarnIfExposed();
        var closing = Disposal.Close(Scope, mode);
        return closing is null && _ledger?.HasQueue != true ? null : FinishAsync(closing, mode);
    }

    private async Task FinishAsync(Task? closing, TeardownMode mode)
    {
        await (closing ?? Task.CompletedTask).ConfigureAwait(false);
        await (_ledger?.Queue.ReachAsync(0, mode) ?? Task.CompletedTask).ConfigureAwait(false);
    }
}
