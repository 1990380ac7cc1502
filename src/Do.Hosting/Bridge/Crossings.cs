using System.Diagnostics;

namespace Do;

/// <summary>
/// The injector's calls to the host in one scope. Microsoft's container holds a lock, for each singleton and for each whole scope, while
/// a factory runs. A call that such a thread is waiting for would block on its lock, so it is sent to that thread's <see cref="Relay"/>.
/// This object's monitor guards the two lists.
/// </summary>
internal sealed class Crossings(ScopeLink link)
{
    // Long enough for a call that has got past the lock to have returned.
    private static readonly TimeSpan _moment = TimeSpan.FromMilliseconds(100);

    private readonly List<HostCall> _calls = [];
    private readonly List<Relay> _relays = [];

    public bool HasCalls => _calls.Count > 0;

    public TimeSpan Patience => link.Bridge.Patience;

    /// <summary>Runs a call to the host on a thread that can make it.</summary>
    /// <param name="asker">The builds that are waiting for it.</param>
    /// <param name="work">The call.</param>
    /// <param name="locksAtOnce">Whether it takes the scope's lock before it runs any of the application's code.</param>
    public object? Call(Step asker, Func<object?> work, bool locksAtOnce)
    {
        while (true)
        {
            var call = new HostCall(asker, work, locksAtOnce);
            if (Route(call) is { } relay ? relay.TrySend(call) : TryRunHere(call))
            {
                return call.Result;
            }
        }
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
    /// For a thread that holds the scope's lock and waits: turns back each call that set out before the relay was there. Such a call
    /// can be nowhere but at that lock, so the interrupt reaches no code of the application's.
    /// </summary>
    public void Recall()
    {
        lock (this)
        {
            foreach (var call in _calls.Where(call => call is { LocksAtOnce: true, IsRecalled: false } && call.IsBlockedFor(_moment)))
            {
                call.IsRecalled = true;
                call.Thread.Interrupt();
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

    private Relay? Route(HostCall call)
    {
        lock (this)
        {
            var others = _relays.Exists(relay => relay.HoldsLock && relay.Thread == call.Thread) ? [] : _relays.FindAll(relay => relay.Thread != call.Thread);
            var found = others.FindLast(relay => relay.HoldsLock) ?? others.FindLast(relay => !Relay.IsServing && Waits.HoldsUp(call.Asker, relay.Awaited));
            if (found is null)
            {
                _calls.Add(call);
            }

            return found;
        }
    }

    private bool TryRunHere(HostCall call)
    {
        var isTurnedBack = false;
        try
        {
            call.Run();
        }
        catch (ThreadInterruptedException) when (call.IsRecalled)
        {
            isTurnedBack = true;
        }
        finally
        {
            Forget(call, isTurnedBack);
        }

        return !isTurnedBack;
    }

    // An interrupt that came just as the call returned must not reach the caller.
    private void Forget(HostCall call, bool isTurnedBack)
    {
        try
        {
            lock (this)
            {
                _calls.Remove(call);
            }

            if (call.IsRecalled && !isTurnedBack)
            {
                Thread.Sleep(1);
            }
        }
        catch (ThreadInterruptedException) when (call.IsRecalled)
        {
            Forget(call, isTurnedBack: true);
        }
    }
}

/// <summary>One call to the host, on behalf of a build.</summary>
internal sealed class HostCall(Step asker, Func<object?> work, bool locksAtOnce)
{
    private readonly long _start = Stopwatch.GetTimestamp();

    public Step Asker { get; } = asker;

    public Thread Thread { get; } = Thread.CurrentThread;

    public bool LocksAtOnce { get; } = locksAtOnce;

    public bool IsRecalled { get; set; }

    public object? Result { get; private set; }

    public void Run() => Result = work();

    /// <summary>This is real time: a fake clock may never move.</summary>
    public bool IsBlockedFor(TimeSpan time) =>
        Thread != Thread.CurrentThread && Thread.ThreadState.HasFlag(System.Threading.ThreadState.WaitSleepJoin) && Stopwatch.GetElapsedTime(_start) > time;
}
