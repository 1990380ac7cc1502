using System.Runtime.CompilerServices;
using Microsoft.Extensions.Diagnostics.HealthChecks;

namespace Do;

/// <summary>
/// The checks of one service over time. At most one run is current, and overlapping callers share it. A run ends at its timeout
/// even if the check does not; such checks are counted until they return, and at the limit no more are started.
/// </summary>
internal sealed class Probe
{
    private const int MostStuck = 3;

    // Kept beside the graph and not in it, for as long as the node, binding or tree lives.
    private static readonly ConditionalWeakTable<object, Probe> _probes = [];
    private static readonly ConditionalWeakTable<ScopeTree, SemaphoreSlim> _slots = [];

    private TaskCompletionSource<HealthReportEntry>? _current;
    private int _unfinished;

    public static Task<HealthReportEntry> RunAsync(HealthTarget target)
    {
        var (subject, scope) = target.Nodes is [var first, ..] ? ((object)first, first.Scope) : (target.Bindings[0], target.Bindings[0].Scope);
        var probe = _probes.GetValue(subject, static _ => new Probe());
        var run = new TaskCompletionSource<HealthReportEntry>(TaskCreationOptions.RunContinuationsAsynchronously);
        if (Interlocked.CompareExchange(ref probe._current, run, null) is { } shared)
        {
            return shared.Task;
        }

        _ = probe.CompleteAsync(run, target, scope);
        return run.Task;
    }

    public static HealthReportEntry Entry(HealthTarget target, HealthCheckResult result, TimeSpan duration) =>
        new(result.Status, result.Description, duration, result.Exception, result.Data, target.Tags);

    private async Task CompleteAsync(TaskCompletionSource<HealthReportEntry> run, HealthTarget target, Scope scope)
    {
        var options = scope.Tree.Options;
        var slots = options.HealthCheckParallelism is { } limit ? _slots.GetValue(scope.Tree, _ => new(limit)) : null;
        await (slots?.WaitAsync() ?? Task.CompletedTask).ConfigureAwait(false);
        var start = options.TimeProvider.GetTimestamp();
        var result = await CheckAsync(target, scope, options).ConfigureAwait(false);
        var entry = Entry(target, result, options.TimeProvider.GetElapsedTime(start));
        slots?.Release();
        Volatile.Write(ref _current, null);
        run.SetResult(entry);
    }

    private async Task<HealthCheckResult> CheckAsync(HealthTarget target, Scope scope, InjectorOptions options)
    {
        if (!scope.IsOpenToRoot)
        {
            return HealthRun.ShuttingDown;
        }

        if (Volatile.Read(ref _unfinished) >= MostStuck)
        {
            return HealthCheckResult.Unhealthy($"{MostStuck} earlier checks have not returned, so no more are started. Have the check honour its token.");
        }

        using var deadline = new Deadline(options.HealthCheckTimeout, options.TimeProvider, scope.Stopping);
        var token = deadline.Token;
        Interlocked.Increment(ref _unfinished);
        var check = Offload.Run(async () =>
        {
            try
            {
                return await target.CheckAsync(token).ConfigureAwait(false);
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

        if (await deadline.WaitAsync(check).ConfigureAwait(false) && !deadline.HasTimedOut)
        {
            return await check.ConfigureAwait(false);
        }

        var message = $"The check timed out after {options.HealthCheckTimeout}.";
        return deadline.HasTimedOut ? HealthCheckResult.Unhealthy(message, new TimeoutException(message)) : HealthRun.ShuttingDown;
    }
}
