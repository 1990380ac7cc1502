namespace Do;

internal static class Tasks
{
    /// <summary>Whether there are threads to block and to start. A browser has only one.</summary>
    [System.Runtime.Versioning.UnsupportedOSPlatformGuard("browser")]
    public static bool CanBlock => !OperatingSystem.IsBrowser() && !OperatingSystem.IsWasi();

    public static TaskCompletionSource<T> NewSignal<T>() => new(TaskCreationOptions.RunContinuationsAsynchronously);

    public static TaskCompletionSource NewSignal() => new(TaskCreationOptions.RunContinuationsAsynchronously);

    /// <summary>Lets a task that nobody awaits fail without raising <see cref="TaskScheduler.UnobservedTaskException"/>.</summary>
    public static void Forget(this Task task) =>
        task.ContinueWith(failed => failed.Exception, CancellationToken.None, TaskContinuationOptions.OnlyOnFaulted, TaskScheduler.Default);

    /// <summary>Waits until the task ends or the token fires, and tells whether the task ended. It never throws.</summary>
    public static async Task<bool> EndsBeforeAsync(this Task task, CancellationToken token)
    {
        await task.WaitAsync(token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return task.IsCompleted;
    }

    /// <summary>Waits until the task ends or the time passes on the real clock, and tells whether the task ended.</summary>
    public static async Task<bool> EndsWithinAsync(this Task task, TimeSpan time, CancellationToken token = default)
    {
        await task.WaitAsync(time, token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return task.IsCompleted;
    }

    /// <summary>Blocks on async work, which must not resume on a context or scheduler that this thread is holding up.</summary>
    public static T Block<T>(Func<Task<T>> work)
    {
        if (TaskScheduler.Current != TaskScheduler.Default)
        {
            return Offload.Run(work).GetAwaiter().GetResult();
        }

        var context = SynchronizationContext.Current;
        SynchronizationContext.SetSynchronizationContext(null);
        try
        {
            return work().GetAwaiter().GetResult();
        }
        finally
        {
            SynchronizationContext.SetSynchronizationContext(context);
        }
    }
}
