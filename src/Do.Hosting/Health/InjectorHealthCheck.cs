using Microsoft.Extensions.Diagnostics.HealthChecks;

namespace Do;

/// <summary>The health of a hosted injector, as one of Microsoft's checks.</summary>
internal sealed class InjectorHealthCheck(HostBridge bridge) : IHealthCheck
{
    public static Func<IServiceProvider, IHealthCheck> Factory { get; } =
        provider => new InjectorHealthCheck(HostBridge.From(provider, "AddHealthChecks().AddDo()"));

    /// <summary>The report of a host that is stopping, for which nothing is checked.</summary>
    public static HealthReport Stopping { get; } = new(
        new Dictionary<string, HealthReportEntry> { ["Host"] = new(HealthStatus.Unhealthy, "The host is stopping.", TimeSpan.Zero, null, null) },
        TimeSpan.Zero);

    public static bool Is(HealthCheckRegistration registration) => registration.Factory == Factory;

    public async Task<HealthCheckResult> CheckHealthAsync(HealthCheckContext context, CancellationToken cancellationToken = default)
    {
        var report = bridge.IsStopping ? Stopping : await bridge.Injector.HealthCheckAsync(cancellationToken).ConfigureAwait(false);
        var failing = report.Entries.Where(entry => entry.Value.Status != HealthStatus.Healthy).ToList();
        var errors = failing.Select(entry => entry.Value.Exception).OfType<Exception>().ToList();
        return new(
            report.Status,
            failing.Count == 0 ? null : string.Join(" ", failing.Select(entry => $"{entry.Key}: {entry.Value.Description ?? $"{entry.Value.Status}."}")),
            errors.Count > 1 ? new AggregateException(errors) : errors.FirstOrDefault(),
            report.Entries.ToDictionary(entry => entry.Key, object (entry) => entry.Value.Status.ToString()));
    }
}
