using Microsoft.Extensions.Diagnostics.HealthChecks;

namespace Do;

/// <summary>A service that can tell whether it works. It is checked once it is built.</summary>
public interface IHealthChecker
{
    /// <summary>Checks the service. An exception counts as unhealthy.</summary>
    /// <param name="cancellationToken">Fires when the check's time is up, or shutdown begins.</param>
    ValueTask<HealthCheckResult> CheckHealthAsync(CancellationToken cancellationToken);
}
