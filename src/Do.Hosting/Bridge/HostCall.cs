using System.Diagnostics;

namespace Do;

/// <summary>One thread's attempt at a call to the host, on behalf of a build. The monitor of its <see cref="Crossings"/> guards the flags.</summary>
internal sealed class HostCall(Step asker, Func<object?> work)
{
    private readonly long _start = Stopwatch.GetTimestamp();

    public Step Asker { get; } = asker;

    public Thread Thread { get; } = Thread.CurrentThread;

    /// <summary>Whether it has yet to get the scope's lock, and so has run none of the application's code.</summary>
    public bool IsAtLock { get; set; }

    /// <summary>The relay that has turned it back, if one has.</summary>
    public Relay? RecalledBy { get; set; }

    public object? Result { get; private set; }

    public void Run() => Result = work();

    /// <summary>The same call, for this thread to make.</summary>
    public HostCall Again() => new(Asker, () => Result = work());

    /// <summary>This is real time: a fake clock may never move.</summary>
    public bool IsBlockedFor(TimeSpan time) =>
        Thread != Thread.CurrentThread && Thread.ThreadState.HasFlag(System.Threading.ThreadState.WaitSleepJoin) && Stopwatch.GetElapsedTime(_start) > time;
}
