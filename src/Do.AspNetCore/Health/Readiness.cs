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
        Task<HealthReport>[] runs = hostChecks is null ? [own] : [own, hostChecks.CheckHealthAsync(check => !InjectorHealthCheck.Is(check), token)];
        var reports = await Task.WhenAll(runs).ConfigureAwait(false);
        var names = new ServiceNames([]);
        return bridge.IsStopping ? InjectorHealthCheck.Stopping : new(
            reports.SelectMany(report => report.Entries).ToDictionary(entry => names.Reserve(entry.Key), entry => entry.Value),
            reports.Max(report => report.TotalDuration));
    }
}
