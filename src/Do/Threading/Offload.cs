namespace Do;

/// <summary>
/// Runs user code that may block on a thread of its own. On the thread pool, a few blocked hooks would starve the very
/// timers that are to time them out. A thread is reused when it is idle, and ends after a short while without work.
/// </summary>
internal static class Offload
{
    private static readonly TimeSpan _idleTime = TimeSpan.FromSeconds(2);

    // Guarded by its own monitor, as is _idle. There are never more queued jobs than idle threads.
    private static readonly Queue<Action> _jobs = new();
    private static int _idle;

    /// <summary>Starts the work with the caller's execution context and no synchronization context.</summary>
    public static Task<T> Run<T>(Func<Task<T>> work)
    {
        if (!Tasks.CanBlock)
        {
            return Task.Run(work);
        }

        var result = Tasks.NewSignal<T>();
        var context = ExecutionContext.Capture();
        Start(() =>
        {
            if (context is not null)
            {
                ExecutionContext.Restore(context);
            }

            _ = CompleteAsync(work, result);
        });
        return result.Task;
    }

    private static async Task CompleteAsync<T>(Func<Task<T>> work, TaskCompletionSource<T> result)
    {
        try
        {
            result.SetResult(await work().ConfigureAwait(false));
        }
        catch (Exception error)
        {
            result.SetException(error);
        }
    }

    private static void Start(Action job)
    {
        lock (_jobs)
        {
            if (_idle > _jobs.Count)
            {
                _jobs.Enqueue(job);
                Monitor.Pulse(_jobs);
                return;
            }
        }

        // The box is emptied on start, so that a long-lived thread does not keep its first job alive.
        new Thread(Work) { IsBackground = true, Name = "Do worker" }.UnsafeStart(new Action?[] { job });
    }

    private static void Work(object? box)
    {
        var empty = ExecutionContext.Capture()!;
        while (RunNext((Action?[])box!))
        {
            ExecutionContext.Restore(empty);
        }
    }

    private static bool RunNext(Action?[] first)
    {
        var job = Interlocked.Exchange(ref first[0], null) ?? Take();
        job?.Invoke();
        return job is not null;
    }

    private static Action? Take()
    {
        lock (_jobs)
        {
            _idle++;
            while (_jobs.Count == 0 && Monitor.Wait(_jobs, _idleTime))
            {
            }

            _idle--;
            return _jobs.TryDequeue(out var job) ? job : null;
        }
    }
}
