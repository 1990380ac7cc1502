using System.Diagnostics;

namespace Do;

/// <summary>One request to the host, which may run on another thread than the one that waits for it.</summary>
internal sealed class HostCall(HostCatalog catalog, IServiceProvider provider, ServiceKey key, Step? asker)
{
    /// <summary>How long a call may be blocked before it is taken for a deadlock. This is real time: a fake clock may never move.</summary>
    public static readonly TimeSpan Patience = TimeSpan.FromSeconds(3);

    /// <summary>The same, where a slow constructor is far more likely than a deadlock.</summary>
    public static readonly TimeSpan LongPatience = TimeSpan.FromMinutes(1);

    [ThreadStatic]
    private static HostCall? _running;

    private volatile Thread? _thread = Thread.CurrentThread;
    private long _since = Stopwatch.GetTimestamp();

    public ServiceKey Key { get; } = key;

    public Step? Asker { get; } = asker;

    /// <summary>Whether the call has been blocked for long inside the host, which has no way to tell who holds its locks.</summary>
    public bool IsStuck(TimeSpan patience) => _thread is { } thread && thread != Thread.CurrentThread
        && thread.ThreadState.HasFlag(System.Threading.ThreadState.WaitSleepJoin) && Stopwatch.GetElapsedTime(Volatile.Read(ref _since)) > patience;

    public static bool IsOnWorker(Step? asker) => asker?.Chain().Any(step => step.Kind == StepKind.Handoff) == true;

    /// <summary>Notes that this thread's call, if any, has come back into the injector, where waits are known for what they are.</summary>
    public static HostCall? Suspend()
    {
        var call = _running;
        call?._thread = null;
        _running = null;
        return call;
    }

    /// <summary>Runs work on this thread as part of a build on another, so that paths and cycles read as if there were one thread.</summary>
    public static T OnBehalfOf<T>(Step? asker, Func<T> work)
    {
        if (asker?.Build is not { } build)
        {
            return work();
        }

        var trail = Trail.Current;
        var depth = trail.Depth;
        trail.Push(depth, build);
        try
        {
            return work();
        }
        finally
        {
            trail.Pop(depth);
        }
    }

    public void Resume()
    {
        Volatile.Write(ref _since, Stopwatch.GetTimestamp());
        (_thread, _running) = (Thread.CurrentThread, this);
    }

    public object? Run()
    {
        var outer = Suspend();
        Resume();
        try
        {
            return catalog.Get(provider, Key);
        }
        finally
        {
            Suspend();
            outer?.Resume();
        }
    }

    /// <summary>Runs the call for the thread that made it.</summary>
    public void Serve(TaskCompletionSource<object?> result)
    {
        try
        {
            result.SetResult(OnBehalfOf(Asker, Run));
        }
        catch (Exception error)
        {
            result.SetException(error);
        }
    }
}
