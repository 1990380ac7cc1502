using System.Diagnostics;

namespace Do;

/// <summary>
/// Lets a thread that the host called wait for other threads. The host holds locks on it that only it can enter again, so it makes
/// their calls to the host for them. It does so while the injector waits for a build, and also while a provider blocks on a worker
/// of its own, which the runtime reports to a synchronization context. The monitor of the queue guards the state.
/// </summary>
internal sealed class Relay : SynchronizationContext, IDisposable
{
    private const int CheckMilliseconds = 100;
    private const int PollMilliseconds = 1;

    [ThreadStatic]
    private static int _serving;

    private readonly Crossings _crossings;
    private readonly Queue<(HostCall Call, ExecutionContext? Context, TaskCompletionSource<bool> Done)> _jobs = [];
    private TaskCompletionSource? _posted;
    private bool _isClosed;

    public Relay(Crossings crossings, Binding awaited, bool holdsLock)
    {
        (_crossings, Awaited, HoldsLock) = (crossings, awaited, holdsLock);
        crossings.Open(this);
    }

    /// <summary>Whether this thread is making another's call, which must not be passed on to a relay that waits for the same build.</summary>
    public static bool IsServing => _serving > 0;

    public Binding Awaited { get; }

    /// <summary>Whether the thread is sure to hold the host's lock on the whole scope.</summary>
    public bool HoldsLock { get; }

    /// <summary>Whether it has been found not to, so that it is of no use to others.</summary>
    public bool LacksLock { get; private set; }

    public Thread Thread { get; } = Thread.CurrentThread;

    /// <summary>Has this relay's thread make the call. Returns false if that has stopped waiting, and so no longer needs to.</summary>
    public bool TrySend(HostCall call)
    {
        var done = Tasks.NewSignal<bool>();
        lock (_jobs)
        {
            if (_isClosed)
            {
                return false;
            }

            _jobs.Enqueue((call, ExecutionContext.Capture(), done));
            _posted?.TrySetResult();
        }

        return done.Task.GetAwaiter().GetResult();
    }

    /// <summary>Says that there is a call to watch.</summary>
    public void Wake()
    {
        lock (_jobs)
        {
            _posted?.TrySetResult();
        }
    }

    /// <summary>Waits on tasks alone, which the thread pool sees and makes up for.</summary>
    public void Wait(Task build, CancellationToken token)
    {
        var start = Stopwatch.GetTimestamp();
        try
        {
            while (Serve() is var posted && !build.IsCompleted)
            {
                // The pool stops making up for a thread that keeps waking, so this one wakes often only while it has a call to watch.
                if (Task.WaitAny([build, posted], _crossings.HasCalls ? CheckMilliseconds : (int)_crossings.Patience.TotalMilliseconds / 4, token) < 0)
                {
                    Recall();
                    _crossings.ThrowIfStuck(Awaited, Stopwatch.GetElapsedTime(start));
                }
            }
        }
        catch (Exception)
        {
            build.Forget();
            throw;
        }
    }

    public object? Run(Func<object?> provider)
    {
        SetWaitNotificationRequired();
        SetSynchronizationContext(this);
        try
        {
            return provider();
        }
        finally
        {
            SetSynchronizationContext(Current == this ? null : Current);
        }
    }

    public override int Wait(IntPtr[] waitHandles, bool waitAll, int millisecondsTimeout)
    {
        // What the provider started may have captured this context, and bring it to any thread at any time.
        for (var start = Stopwatch.GetTimestamp(); Thread == Thread.CurrentThread && !_isClosed;)
        {
            var left = millisecondsTimeout == Timeout.Infinite ? int.MaxValue : millisecondsTimeout - (int)Stopwatch.GetElapsedTime(start).TotalMilliseconds;
            var result = WaitHelper(waitHandles, waitAll, Math.Clamp(left, 0, PollMilliseconds));
            if (result != WaitHandle.WaitTimeout || left <= PollMilliseconds)
            {
                return result;
            }

            // The waits that this takes must not come back here.
            SetSynchronizationContext(null);
            try
            {
                Serve();
                Recall();
            }
            finally
            {
                SetSynchronizationContext(this);
            }
        }

        return WaitHelper(waitHandles, waitAll, millisecondsTimeout);
    }

    public void Dispose()
    {
        _crossings.Close(this);
        lock (_jobs)
        {
            _isClosed = true;
            while (_jobs.TryDequeue(out var job))
            {
                job.Done.SetResult(false);
            }
        }
    }

    // The call's build and its service go on this thread's trail, so that paths and cycles read as if there were one thread.
    private void Run(HostCall call, TaskCompletionSource<bool> done)
    {
        var trail = Trail.Current;
        var outer = call.Asker.Build is { } build ? trail.Push(build) : null;
        var frame = call.Asker.Binding.IsHosted ? trail.Top.Push(call.Asker.Binding) : null;
        _serving++;
        try
        {
            var again = call.Again();
            var isMade = _crossings.TryRunHere(again);
            (call.RecalledBy, LacksLock) = (again.RecalledBy, LacksLock || !isMade);
            done.SetResult(isMade);
        }
        catch (Exception error)
        {
            done.SetException(error);
        }
        finally
        {
            _serving--;
            frame?.Pop();
            if (outer is not null)
            {
                trail.Pop(outer);
            }
        }
    }

    private void Recall()
    {
        if (!LacksLock)
        {
            _crossings.Recall(this);
        }
    }

    // Makes the calls that have come, and returns a task that ends when the next one does.
    private Task Serve()
    {
        while (true)
        {
            (HostCall Call, ExecutionContext? Context, TaskCompletionSource<bool> Done) job;
            lock (_jobs)
            {
                if (!_jobs.TryDequeue(out job))
                {
                    return (_posted = _posted is { Task.IsCompleted: false } ? _posted : Tasks.NewSignal()).Task;
                }
            }

            if (job.Context is null)
            {
                Run(job.Call, job.Done);
            }
            else
            {
                ExecutionContext.Run(job.Context, _ => Run(job.Call, job.Done), null);
            }
        }
    }
}
