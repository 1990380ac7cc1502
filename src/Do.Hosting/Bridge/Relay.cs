namespace Do;

/// <summary>
/// Lets a thread that the host called wait for a build on other threads. The host holds locks on that thread, and only that thread
/// can enter them again, so the build's calls to the host are sent back to it. The monitor of the queue guards the state.
/// </summary>
internal sealed class Relay
{
    private static readonly AsyncLocal<Relay?> _current = new();
    private static readonly TimeSpan _checkInterval = TimeSpan.FromMilliseconds(250);

    private readonly Queue<Action> _jobs = [];
    private readonly Thread _thread = Thread.CurrentThread;
    private bool _isClosed;

    /// <summary>Whether a call came from a thread that a provider started.</summary>
    public bool SawWorker { get; private set; }

    /// <summary>Sends the call to the thread that is waiting for this work. Returns null if there is none.</summary>
    public static Task<object?>? TrySend(HostCall call)
    {
        if (_current.Value is not { } relay || relay._thread == Thread.CurrentThread)
        {
            return null;
        }

        var result = new TaskCompletionSource<object?>();
        var context = ExecutionContext.Capture();
        lock (relay._jobs)
        {
            if (relay._isClosed)
            {
                return null;
            }

            relay.SawWorker |= HostCall.IsOnWorker(call.Asker);
            relay._jobs.Enqueue(context is null ? () => call.Serve(result) : () => ExecutionContext.Run(context, _ => call.Serve(result), null));
            Monitor.Pulse(relay._jobs);
        }

        return result.Task;
    }

    /// <summary>Starts the build, and serves its calls until it ends.</summary>
    /// <param name="start">Starts the build on another thread.</param>
    /// <param name="check">Is called now and then during the wait, and throws to give up.</param>
    public object Wait(Func<Task<object>> start, Action check)
    {
        var outer = _current.Value;
        _current.Value = this;
        try
        {
            var build = start();
            build.ContinueWith(Wake, CancellationToken.None, TaskContinuationOptions.ExecuteSynchronously, TaskScheduler.Default);
            while (!build.IsCompleted)
            {
                (Next(build) ?? check)();
            }

            return build.GetAwaiter().GetResult();
        }
        finally
        {
            _current.Value = outer;
            Close();
        }
    }

    private Action? Next(Task build)
    {
        lock (_jobs)
        {
            if (_jobs.Count == 0 && !build.IsCompleted)
            {
                Monitor.Wait(_jobs, _checkInterval);
            }

            return _jobs.TryDequeue(out var job) ? job : null;
        }
    }

    private void Wake(Task build)
    {
        // The waiter may have given up, and an unobserved fault would be reported as one.
        _ = build.Exception;
        lock (_jobs)
        {
            Monitor.Pulse(_jobs);
        }
    }

    private void Close()
    {
        lock (_jobs)
        {
            _isClosed = true;
        }

        while (_jobs.TryDequeue(out var job))
        {
            job();
        }
    }
}
