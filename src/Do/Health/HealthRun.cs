using Microsoft.Extensions.Diagnostics.HealthChecks;

namespace Do;

/// <summary>Makes one health report.</summary>
internal static class HealthRun
{
    private const string CausedBy = "causedBy";

    public static HealthCheckResult ShuttingDown => HealthCheckResult.Unhealthy("Shutdown has begun.");

    public static HealthCheckResult TimedOut(string message) => HealthCheckResult.Unhealthy(message, new TimeoutException(message));

    public static async Task<HealthReport> RunAsync(Scope scope, Predicate<HealthTarget> include, CancellationToken token)
    {
        var clock = scope.Tree.Options.TimeProvider;
        var start = clock.GetTimestamp();
        var entries = new Dictionary<string, HealthReportEntry>();
        foreach (var (target, entry) in await CheckAsync(scope, include, token).ConfigureAwait(false))
        {
            entries[target.Name] = entry;
        }

        if (!scope.IsOpenToRoot)
        {
            entries[nameof(Injector)] = new(HealthStatus.Unhealthy, ShuttingDown.Description, TimeSpan.Zero, null, null);
        }

        return new(entries, clock.GetElapsedTime(start));
    }

    /// <summary>The result of each target, for callers that need to know which services an entry stands for.</summary>
    public static async Task<List<(HealthTarget Target, HealthReportEntry Entry)>> CheckAsync(Scope scope, Predicate<HealthTarget> include, CancellationToken token)
    {
        token.ThrowIfCancellationRequested();
        var targets = scope.IsOpenToRoot ? HealthTarget.Of(scope).FindAll(include) : [];
        var entries = await CollectAsync(targets, scope.Tree.Options, token).ConfigureAwait(false);
        var results = targets.Zip(entries).ToList();
        var failing = results.Where(result => result.Second.Status != HealthStatus.Healthy)
            .SelectMany(result => result.First.Bindings, (result, binding) => (binding.Key, Target: result.First))
            .ToLookup(pair => pair.Key, pair => pair.Target);
        return results.ConvertAll(result => (result.First, result.Second.Status == HealthStatus.Healthy ? result.Second : Blame(result.First, result.Second, failing)));
    }

    /// <summary>An entry for each check, within the report's timeout. Those that miss it go on, for later probes to share.</summary>
    public static async Task<HealthReportEntry[]> CollectAsync(IReadOnlyList<Check> checks, InjectorOptions options, CancellationToken token)
    {
        var timeout = options.HealthReportTimeout ?? Timeout.InfiniteTimeSpan;
        using var deadline = new Deadline(timeout, options.TimeProvider, token);
        var runs = checks.Select(check => check.StartAsync()).ToList();
        if (!await deadline.WaitAsync(Task.WhenAll(runs)).ConfigureAwait(false))
        {
            token.ThrowIfCancellationRequested();
        }

        return [.. runs.Zip(checks, (run, check) => run.IsCompleted
            ? run.Result
            : check.Entry(TimedOut($"The check had not finished when the report timed out after {timeout}."), timeout))];
    }

    // Names the nearest failing dependencies, looking through those that are healthy or have no check.
    private static HealthReportEntry Blame(HealthTarget target, HealthReportEntry entry, ILookup<ServiceKey, HealthTarget> failing)
    {
        var causes = new List<HealthTarget>();
        var seen = target.Bindings.ToHashSet();
        var pending = new Queue<Binding>(seen);
        while (pending.TryDequeue(out var binding))
        {
            foreach (var used in Lookup.UsedBy(binding, binding.Scope).Where(seen.Add))
            {
                var current = Lookup.FindExact(binding.Scope, used.Key) ?? used;
                var others = failing[used.Key].Where(other => other != target).ToList();
                causes.AddRange(others);
                if (others.Count == 0)
                {
                    pending.Enqueue(current);
                }
            }
        }

        if (causes.Count == 0)
        {
            return entry;
        }

        var data = new Dictionary<string, object>(entry.Data) { [CausedBy] = string.Join(", ", causes.Distinct().Select(cause => cause.Name)) };
        return new(entry.Status, entry.Description, entry.Duration, entry.Exception, data, entry.Tags);
    }
}
