namespace Do;

/// <summary>
/// The calls between the two containers in one scope. Microsoft's container holds a lock, for each singleton and for each whole
/// scope, while a factory runs, and waits for those locks cannot be seen. So a build that may wait or change threads goes through
/// a <see cref="Relay"/>, and a wait that no relay can serve ends in an error. This object's monitor guards the two lists.
/// </summary>
internal sealed class Crossings(HostBridge bridge, ScopeLink link)
{
    private readonly List<HostCall> _calls = [];
    private readonly List<(Thread Thread, Export Export)> _requests = [];

    /// <summary>Asks the host for one of its services.</summary>
    public object? Ask(Injector from, ServiceKey key)
    {
        var call = new HostCall(bridge.Catalog, link.Provider, key, Trail.Asker(from));
        Export? holder;
        lock (this)
        {
            _calls.Add(call);
            holder = LockHolder();
        }

        try
        {
            return Relay.TrySend(call) is { } sent ? sent.GetAwaiter().GetResult() : holder is null ? call.Run() : RunGuarded(call, holder);
        }
        catch (CircularDependencyException error) when (BridgeErrors.Through(error, call) is { } fuller)
        {
            throw fuller;
        }
        finally
        {
            lock (this)
            {
                _calls.Remove(call);
            }
        }
    }

    /// <summary>Invokes a service for the host.</summary>
    public object Build(Export export)
    {
        var request = (Thread.CurrentThread, export);
        var outer = HostCall.Suspend();
        bool isAlone;
        lock (this)
        {
            _requests.Add(request);
            isAlone = link.IsRoot || _calls.Count == 0 || outer is not null;
        }

        try
        {
            return export is { RunsInline: true, UsesWorkers: false } && isAlone
                ? Resolver.Invoke(link.Scope.Injector, export.Key.Type, export.Key.Name)
                : BuildRelayed(export);
        }
        finally
        {
            lock (this)
            {
                _requests.Remove(request);
            }

            outer?.Resume();
        }
    }

    /// <summary>Does bookkeeping that takes the host's lock on the scope, without ever making a build hang for it.</summary>
    /// <param name="isAwaitedElsewhere">Whether another thread, which may hold that lock, may be waiting for this one.</param>
    /// <param name="work">The bookkeeping.</param>
    /// <returns>False if the work was not done, because a request on another thread holds the lock.</returns>
    public bool TryRun(bool isAwaitedElsewhere, Action work)
    {
        lock (this)
        {
            if (LockHolder() is not null)
            {
                return false;
            }
        }

        if (link.IsRoot || !isAwaitedElsewhere)
        {
            work();
        }
        else
        {
            Aside(work).Wait(HostCall.Patience);
        }

        return true;
    }

    // Signals on the other thread itself. Through the thread pool, a burst of blocked requests would starve their own wake-up.
    private static Task Aside(Action work)
    {
        var ended = new TaskCompletionSource();
        Offload.Run(() =>
        {
            try
            {
                work();
            }
            finally
            {
                ended.SetResult();
            }

            return Task.FromResult(true);
        }).Forget();
        return ended.Task;
    }

    private static bool NeedsAwait(Binding binding, HashSet<Binding> seen) => binding.Lifetime != Lifetime.Singleton && seen.Add(binding)
        && binding.Layers().Any(layer => !layer.Definition.CanBuild || layer.Uses.ToArray<Binding>().Any(used => NeedsAwait(used, seen)));

    // The export for which another thread holds, or may hold, the host's lock on the scope.
    private Export? LockHolder() =>
        link.IsRoot || _requests.Count == 0 || _requests.Exists(request => request.Thread == Thread.CurrentThread) ? null : _requests[0].Export;

    private object BuildRelayed(Export export)
    {
        var (from, key) = (link.Scope.Injector, export.Key);
        var binding = Resolver.Find(from, key) ?? throw Resolver.Missing(from, key);
        var lifetime = binding.LifetimeIn(link.Scope);
        Node? Latest() => lifetime == Lifetime.Transient ? null : Resolver.HomeOf(from, binding, lifetime).Nodes.Latest(binding, lifetime);
        if (Latest() is { IsLive: true })
        {
            return Resolver.Resolve(from, binding);
        }

        var relay = new Relay();
        var instance = relay.Wait(() => Start(key), () => ThrowIfStuck(key, Latest()));
        export.UsesWorkers |= relay.SawWorker;
        export.RunsInline = lifetime != Lifetime.Singleton && !NeedsAwait(binding, []);
        return instance;
    }

    private Task<object> Start(ServiceKey key)
    {
        var from = link.Scope.Injector;
        var asker = Trail.Asker(from);
        var mayAwait = Array.Exists(bridge.Exports.Async, binding => binding.Lifetime != Lifetime.Singleton || binding.Node is not { IsLive: true });
        var result = new TaskCompletionSource<Task<object>>();
        Aside(() => result.SetResult(HostCall.OnBehalfOf(asker, () => mayAwait ? AsyncResolver.InvokeAsync(from, key, bridge.StartAborted).AsTask() : Invoke())));
        return result.Task.Unwrap();

        Task<object> Invoke()
        {
            try
            {
                return Task.FromResult(Resolver.Invoke(from, key.Type, key.Name));
            }
            catch (Exception error)
            {
                return Task.FromException<object>(error);
            }
        }
    }

    // The build was begun by someone else, whose call to the host may be waiting for a lock that this thread holds.
    private void ThrowIfStuck(ServiceKey key, Node? build)
    {
        ThrowIfStuck(key, build, HostCall.Patience);
        if (!link.IsRoot)
        {
            // A request to a scope holds no singleton's lock, unless that singleton's constructor opened the scope.
            bridge.Root.Crossings.ThrowIfStuck(key, build, HostCall.LongPatience);
        }
    }

    private void ThrowIfStuck(ServiceKey key, Node? build, TimeSpan patience)
    {
        List<HostCall> stuck;
        lock (this)
        {
            stuck = _calls.FindAll(call => call.IsStuck(patience));
        }

        if (stuck.Find(call => call.Asker is { } asker && (build is null || Waits.HoldsUp(asker, build))) is { } blocker)
        {
            throw BridgeErrors.Deadlock(key, blocker, patience);
        }
    }

    private object? RunGuarded(HostCall call, Export holder)
    {
        var result = new TaskCompletionSource<object?>();
        var ended = Aside(() => call.Serve(result));
        while (!ended.Wait(HostCall.Patience / 10))
        {
            lock (this)
            {
                if (call.IsStuck(HostCall.Patience) && LockHolder() == holder)
                {
                    holder.UsesWorkers = true;
                    result.Task.Forget();
                    throw BridgeErrors.ScopeIsLocked(call, holder.Key);
                }
            }
        }

        return result.Task.GetAwaiter().GetResult();
    }
}
