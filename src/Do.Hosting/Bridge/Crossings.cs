namespace Do;

/// <summary>
/// The injector's calls to the host in one scope. Microsoft's container holds a lock, for each singleton and for each whole scope, while
/// a factory runs. A call that such a thread is waiting for would block on its lock, so it is sent to that thread's <see cref="Relay"/>.
/// Any other call waits for the lock, since it may be for the very service whose factory that thread is in.
/// This object's monitor guards the two lists.
/// </summary>
internal sealed class Crossings(ScopeLink link)
{
    // Long enough to be sure that it is the scope's lock that a call is blocked on.
    private static readonly TimeSpan _moment = TimeSpan.FromMilliseconds(100);

    private readonly List<HostCall> _calls = [];
    private readonly List<Relay> _relays = [];
    private int _turns;

    public bool HasCalls => _calls.Count > 0;

    public TimeSpan Patience => link.Bridge.Patience;

    /// <summary>Runs a call to the host on a thread that can make it.</summary>
    /// <param name="asker">The builds that are waiting for it.</param>
    /// <param name="work">The call.</param>
    public object? Call(Step asker, Func<object?> work)
    {
        Relay? recalledBy = null;
        while (true)
        {
            var call = new HostCall(asker, work);
            if (Route(call, recalledBy) is { } relay ? relay.TrySend(call) : TryRunHere(call))
            {
                return call.Result;
            }

            recalledBy = call.RecalledBy;
        }
    }

    /// <summary>Makes the call on this thread. Returns false if it was turned back.</summary>
    public bool TryRunHere(HostCall call)
    {
        var isTurnedBack = false;
        try
        {
            if (Begin(call) is > 0 and var turn)
            {
                ScopeLock.Run(link.Provider, turn, () => Enter(call));
            }
            else
            {
                call.Run();
            }
        }
        catch (ThreadInterruptedException) when (call.RecalledBy is not null)
        {
            isTurnedBack = true;
        }
        finally
        {
            Forget(call, isTurnedBack);
        }

        return !isTurnedBack;
    }

    public void Open(Relay relay)
    {
        lock (this)
        {
            _relays.Add(relay);
        }
    }

    public void Close(Relay relay)
    {
        lock (this)
        {
            _relays.Remove(relay);
        }
    }

    /// <summary>
    /// For a thread that waits, and may hold the scope's lock: turns back each call at that lock that it is waiting for, so that the
    /// call comes to it. A provider can also wait for a call in ways that do not show, so in the end any call will do.
    /// </summary>
    public void Recall(Relay relay)
    {
        lock (this)
        {
            foreach (var call in _calls.Where(call => call is { IsAtLock: true, RecalledBy: null } && call.IsBlockedFor(_moment)))
            {
                if (Waits.HoldsUp(call.Asker, relay.Awaited) || (relay.HoldsLock && call.IsBlockedFor(Patience)))
                {
                    call.RecalledBy = relay;
                    call.Thread.Interrupt();
                }
            }
        }
    }

    /// <summary>Throws if the build has long been held up by a call that is blocked in the host, which cannot tell who has its locks.</summary>
    public void ThrowIfStuck(Binding awaited, TimeSpan waited)
    {
        List<HostCall> blocked;
        lock (this)
        {
            blocked = _calls.FindAll(call => waited > Patience && call.IsBlockedFor(Patience));
        }

        if (blocked.Find(call => Waits.HoldsUp(call.Asker, awaited)) is { } blocker)
        {
            throw BridgeErrors.Deadlock(awaited.Key, blocker.Asker, Patience);
        }

        // A request to a scope holds no singleton's lock, unless that singleton's constructor opened the scope.
        (link.IsRoot ? null : link.Bridge.Root.Crossings)?.ThrowIfStuck(awaited, waited);
    }

    private Relay? Route(HostCall call, Relay? recalledBy)
    {
        lock (this)
        {
            if (recalledBy is not null && _relays.Contains(recalledBy))
            {
                return recalledBy;
            }

            // A thread that the host has called may hold the scope's lock itself, and gives way only to one that is sure to.
            var mayHoldLock = Relay.IsServing || (!link.IsRoot && Trail.Current.Host is not null);
            var waiting = _relays.FindAll(relay => relay.Thread != call.Thread && !relay.LacksLock && (relay.HoldsLock || !mayHoldLock) && Waits.HoldsUp(call.Asker, relay.Awaited));
            return waiting.FindLast(relay => relay.HoldsLock) ?? waiting.LastOrDefault();
        }
    }

    // A call that another thread may come to wait for takes the scope's lock first, as it would in a scoped factory of the host's.
    // Blocked further in, it could not be turned back. Returns its turn at that lock, or zero.
    private int Begin(HostCall call)
    {
        lock (this)
        {
            _calls.Add(call);
            call.IsAtLock = !link.IsRoot && Tasks.CanBlock
                && (call.Asker.Lineage().Any(step => step is Node { Lifetime: not Lifetime.Transient }) || _relays.Exists(relay => relay.Thread != call.Thread));
            if (!call.IsAtLock)
            {
                return 0;
            }

            _relays.ForEach(relay => relay.Wake());
            return ++_turns;
        }
    }

    private void Enter(HostCall call)
    {
        lock (this)
        {
            call.IsAtLock = false;
        }

        if (call.RecalledBy is not null)
        {
            // The interrupt came just as the lock was given, and ends this.
            Thread.Sleep(Timeout.Infinite);
        }

        call.Run();
    }

    // An interrupt that came just as the call failed must not reach the caller.
    private void Forget(HostCall call, bool isTurnedBack)
    {
        try
        {
            lock (this)
            {
                _calls.Remove(call);
            }

            if (call.RecalledBy is not null && !isTurnedBack)
            {
                Thread.Sleep(1);
            }
        }
        catch (ThreadInterruptedException) when (call.RecalledBy is not null)
        {
            Forget(call, isTurnedBack: true);
        }
    }
}
