namespace Do.Hosting.Tests;

internal static class Races
{
    /// <summary>Runs the first up to the pause and the second until it blocks, and then lets both go on.</summary>
    public static async Task<(TFirst, TSecond)> RaceAsync<TFirst, TSecond>(this Pause pause, Func<TFirst> first, Func<TSecond> second)
    {
        var paused = OnThread(first);
        await pause.Reached;
        Thread? thread = null;
        var blocked = OnThread(() =>
        {
            Volatile.Write(ref thread, Thread.CurrentThread);
            return second();
        });
        await OnThread(() => SpinWait.SpinUntil(() => blocked.IsCompleted || Volatile.Read(ref thread)?.ThreadState.HasFlag(ThreadState.WaitSleepJoin) == true, Watchdog));
        pause.Release();
        return (await paused, await blocked);
    }
}
