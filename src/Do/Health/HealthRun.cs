using Microsoft.Extensions.Diagnostics.HealthChecks;

namespace Do;

/// <summary>Makes one health report.</summary>
internal static class HealthRun
{
    private const string CausedBy = "causedBy";

    public static HealthCheckResult ShuttingDown => HealthCheckResult.Unhealthy("Shutdown has begun.");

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
        var entries = await Task.WhenAll(targets.Select(CheckAsync)).WaitAsync(token).ConfigureAwait(false);
        var results = targets.Zip(entries).ToList();
        var failing = results.Where(result => result.Second.Status != HealthStatus.Healthy)
            .SelectMany(result => result.First.Bindings, (result, binding) => (binding.Key, Target: result.First))
            .ToLookup(pair => pair.Key, pair => pair.Target);
        results.ForEach(result => Meters.Checked(result.First.Name, result.Second));
        return results.ConvertAll(result => (result.First, result.Second.Status == HealthStatus.Healthy ? result.Second : Blame(result.First, result.Second, failing)));
    }

    private static Task<HealthReportEntry> CheckAsync(HealthTarget target) => target.Nodes.Length > 0 || target.Bindings[0].Failure is not null
        ? Probe.RunAsync(target)
        : Task.FromResult(Probe.Entry(
            target,
            HealthCheckResult.Unhealthy(target.Bindings[0].Node is { IsBuilding: true } ? "It is starting." : $"It is not built. {nameof(StartupExtensions.StartAsync)} builds it."),
            TimeSpan.Zero));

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
