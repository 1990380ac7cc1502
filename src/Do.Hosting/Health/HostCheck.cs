using System.Runtime.CompilerServices;
using Microsoft.Extensions.Diagnostics.HealthChecks;

namespace Do;

/// <summary>A check that was registered with Microsoft's builder, run by Microsoft's service but timed and shared as a service's is.</summary>
internal sealed class HostCheck(HealthCheckService service, HealthCheckRegistration registration, Scope scope) : Check(registration.Name, [.. registration.Tags])
{
    /// <summary>The name of an entry that is about the host itself.</summary>
    public const string Host = "Host";

    private static readonly ConditionalWeakTable<HealthCheckRegistration, Probe> _probes = [];
    private static readonly Dictionary<string, object> _notRun = [];

    public override Scope Scope => scope;

    // A check with a timeout of its own gets the time to end by that, with the status that it was configured to have.
    public override TimeSpan Timeout => base.Timeout > TimeSpan.Zero && registration.Timeout >= base.Timeout
        ? registration.Timeout + TimeSpan.FromSeconds(1)
        : base.Timeout;

    /// <summary>False if the check could not be constructed.</summary>
    public static bool HasRun(HealthReportEntry entry) => !ReferenceEquals(entry.Data, _notRun);

    public override Task<HealthReportEntry> StartAsync() => _probes.GetValue(registration, _ => new()).RunAsync(this);

    public override async Task<HealthCheckResult> RunAsync(CancellationToken token)
    {
        try
        {
            var report = await service.CheckHealthAsync(other => other == registration, token).ConfigureAwait(false);
            var entry = report.Entries.GetValueOrDefault(Name);
            return new(report.Status, entry.Description, entry.Exception, entry.Data);
        }
        catch (Exception error) when (!token.IsCancellationRequested)
        {
            // Microsoft's service reports what a check throws, but lets the error escape if the check cannot be constructed.
            return HealthCheckResult.Unhealthy($"The host's check {ServiceKey.Quote(Name)} could not be run.", error, _notRun);
        }
    }
}
