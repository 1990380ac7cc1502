using Microsoft.Extensions.Diagnostics.HealthChecks;

namespace Worker;

/// <summary>A worker has no endpoint to probe, so the host runs the checks on a timer and publishes the report here.</summary>
internal sealed partial class HealthLogger(ILogger<HealthLogger> logger) : IHealthCheckPublisher
{
    public Task PublishAsync(HealthReport report, CancellationToken cancellationToken)
    {
        LogStatus(report.Status);
        return Task.CompletedTask;
    }

    [LoggerMessage(LogLevel.Information, "The worker is {Status}.")]
    private partial void LogStatus(HealthStatus status);
}
