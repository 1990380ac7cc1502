using System.Runtime.CompilerServices;
using Microsoft.Extensions.Diagnostics.HealthChecks;

namespace Do;

/// <summary>
/// The runs of one check over time. At most one run is current, and overlapping callers share it. A run ends at its timeout
/// even if the check does not; such checks are counted until they return, and at the limit no more are started.
/// </summary>
internal sealed class Probe
{
    private const int MostStuck = 3;

    // Kept beside the graph and not in it, for as long as the tree lives.
    private static readonly ConditionalWeakTable<ScopeTree, SemaphoreSlim> _slots = [];

    private TaskCompletionSource<HealthReportEntry>? _current;
    private int _unfinished;

    public Task<HealthReportEntry> RunAsync(Check check)
    {
        var run = new TaskCompletionSource<HealthReportEntry>(TaskCreationOptions.RunContinuationsAsynchronously);
        if (Interlocked.CompareExchange(ref _current, run, null) is { } shared)
        {
            return shared.Task;
        }

        _ = CompleteAsync(run, check);
        return run.Task;
    }

    // The limit and the histogram are about the injector's services, and not the host's own checks.
    private async Task CompleteAsync(TaskCompletionSource<HealthReportEntry> run, Check check)
    {
        var (tree, isService) = (check.Scope.Tree, check is HealthTarget);
        var slots = isService && tree.Options.HealthCheckParallelism is { } limit ? _slots.GetValue(tree, _ => new(limit)) : null;
        await (slots?.WaitAsync() ?? Task.CompletedTask).ConfigureAwait(false);
        var start = tree.Options.TimeProvider.GetTimestamp();
        var result = await GuardAsync(check, check.Scope).ConfigureAwait(false);
        var entry = check.Entry(result, tree.Options.TimeProvider.GetElapsedTime(start));
        slots?.Release();
        if (isService)
        {
            Meters.Checked(check.Name, entry);
        }

        Volatile.Write(ref _current, null);
        run.SetResult(entry);
    }

    private async Task<HealthCheckResult> GuardAsync(Check check, Scope scope)
    {
        if (!scope.IsOpenToRoot)
        {
            return HealthRun.ShuttingDown;
        }

        if (Volatile.Read(ref _unfinished) >= MostStuck)
        {
            return HealthCheckResult.Unhealthy($"{MostStuck} earlier checks have not returned, so no more are started. Have the check honour its token.");
        }

        using var deadline = new Deadline(check.Timeout, scope.Tree.Options.TimeProvider, scope.Stopping);
        var token = deadline.Token;
        Interlocked.Increment(ref _unfinished);
        var running = Offload.Run(async () =>
        {
            try
            {
                return await check.RunAsync(token).ConfigureAwait(false);
            }
            catch (Exception error)
            {
                return HealthCheckResult.Unhealthy(error.Message, error);
            }
            finally
            {
                Interlocked.Decrement(ref _unfinished);
            }
        });

        if (await deadline.WaitAsync(running).ConfigureAwait(false) && !deadline.HasTimedOut)
        {
            return await running.ConfigureAwait(false);
        }

        return deadline.HasTimedOut ? HealthRun.TimedOut($"The check timed out after {check.Timeout}.") : HealthRun.ShuttingDown;
    }
}
