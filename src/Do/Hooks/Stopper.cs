namespace Do;

/// <summary>Runs the steps that stop one service, and does the waiting, in the way that the teardown's mode asks for.</summary>
internal sealed class Stopper(InjectorOptions options, TeardownMode mode, CancellationToken hurry)
{
    // Once its token has fired, a step still gets a moment, so that one that reacts at once keeps its place in the order.
    // After a few have used it up, a hurried teardown cuts the moment short. This is real time: a fake clock may never move.
    private const int PatientOverruns = 2;
    private static readonly TimeSpan _grace = TimeSpan.FromMilliseconds(200);
    private static readonly TimeSpan _shortGrace = TimeSpan.FromMilliseconds(10);

    private int _hurriedOverruns;

    public Deadline NewDeadline() => new(options.ShutdownTimeout, options.TimeProvider, hurry);

    public Exception Overran(Deadline deadline, string subject) => deadline.HasTimedOut
        ? new TimeoutException($"{subject} did not finish within {options.ShutdownTimeout}. Have it honour its token, or raise {nameof(options.ShutdownTimeout)}.")
        : new OperationCanceledException($"{subject} had not finished when the caller of the shutdown stopped waiting.", hurry);

    public Task<bool> WaitAsync(Task task, Deadline deadline) => Follow(deadline.WaitAsync(task));

    public Task<bool> WaitAsync(Task task) => Follow(task.EndsBeforeAsync(CancellationToken.None));

    /// <summary>Runs every step, whatever became of the one before.</summary>
    public async Task<ShutdownEntry> StopAsync(string service, List<StopStep> steps)
    {
        var start = options.TimeProvider.GetTimestamp();
        using var deadline = mode == TeardownMode.Guarded ? NewDeadline() : null;
        var errors = new List<Exception>();
        var hasOverrun = false;
        foreach (var step in steps)
        {
            try
            {
                if (deadline is not null)
                {
                    hasOverrun |= !await GuardAsync(step, deadline).ConfigureAwait(false);
                }
                else if (mode == TeardownMode.Blocking)
                {
                    step.RunBlocking();
                }
                else
                {
                    await step.Run(CancellationToken.None).ConfigureAwait(false);
                }
            }
            catch (Exception error)
            {
                errors.Add(error);
            }
        }

        if (hasOverrun)
        {
            errors.Add(Overran(deadline!, $"Stopping {service}"));
        }

        var failure = errors.Count > 1 ? new AggregateException($"{service} failed to stop.", errors) : errors.FirstOrDefault();
        return new(service, options.TimeProvider.GetElapsedTime(start), failure);
    }

    // Returns false if the step overran, and throws what it threw.
    private async Task<bool> GuardAsync(StopStep step, Deadline deadline)
    {
        var run = step.RunAsync(deadline.Token);
        var started = Tasks.NewSignal();
        var running = Offload.Run(() =>
        {
            started.SetResult();
            return run();
        });
        if (!await deadline.WaitAsync(running).ConfigureAwait(false))
        {
            await started.Task.ConfigureAwait(false);
            if (!await running.EndsWithinAsync(_hurriedOverruns < PatientOverruns ? _grace : _shortGrace, CancellationToken.None).ConfigureAwait(false))
            {
                _hurriedOverruns += hurry.IsCancellationRequested ? 1 : 0;
                running.Forget();
                return false;
            }
        }

        try
        {
            await running.ConfigureAwait(false);
            return !deadline.HasTimedOut;
        }
        catch (OperationCanceledException) when (deadline.Token.IsCancellationRequested)
        {
            return false;
        }
    }

    private Task<bool> Follow(Task<bool> wait)
    {
        if (mode == TeardownMode.Blocking)
        {
            wait.Wait(CancellationToken.None);
        }

        return wait;
    }
}
