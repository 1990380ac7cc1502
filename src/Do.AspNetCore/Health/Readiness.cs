using Microsoft.Extensions.Diagnostics.HealthChecks;

namespace Do;

/// <summary>Makes one report of the injector's checks and those that were registered with Microsoft's builder.</summary>
internal sealed class Readiness(HostBridge bridge, HealthCheckService? hostChecks)
{
    public async Task<HealthReport> CheckAsync(CancellationToken token)
    {
        if (bridge.IsStopping)
        {
            return InjectorHealthCheck.Stopping;
        }

        // The injector's services get an entry each, so the host's one check for all of them is left out.
        var own = bridge.Injector.HealthCheckAsync(token);
        Task<HealthReport>[] runs = hostChecks is null ? [own] : [own, CheckHostAsync(hostChecks, token)];
        var reports = await Task.WhenAll(runs).ConfigureAwait(false);
        var names = new ServiceNames([]);
        return bridge.IsStopping ? InjectorHealthCheck.Stopping : new(
            reports.SelectMany(report => report.Entries).ToDictionary(entry => names.Reserve(entry.Key), entry => entry.Value),
            reports.Max(report => report.TotalDuration));
    }

    // Microsoft's service reports what a check throws, but lets the error escape if the check cannot be constructed.
    private static async Task<HealthReport> CheckHostAsync(HealthCheckService checks, CancellationToken token)
    {
        try
        {
            return await checks.CheckHealthAsync(check => !InjectorHealthCheck.Is(check), token).ConfigureAwait(false);
        }
        catch (Exception error) when (!token.IsCancellationRequested)
        {
            var entry = new HealthReportEntry(HealthStatus.Unhealthy, "The host's checks could not be run.", TimeSpan.Zero, error, null);
            return new(new Dictionary<string, HealthReportEntry> { ["Host"] = entry }, TimeSpan.Zero);
        }
    }
}
