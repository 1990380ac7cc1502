using System.Diagnostics.Metrics;
using Microsoft.Extensions.Diagnostics.HealthChecks;

namespace Do;

/// <summary>The instruments of the <c>Do</c> meter.</summary>
internal static class Meters
{
    private static readonly Meter _meter = new("Do");
    private static readonly InstrumentAdvice<double> _seconds = new() { HistogramBucketBoundaries = [0.001, 0.005, 0.025, 0.1, 0.25, 1, 2.5, 5, 10, 30] };

    private static readonly Histogram<double> _health =
        _meter.CreateHistogram("do.health_check.duration", "s", "How long a service's health check took, by its result.", null, _seconds);

    private static readonly Histogram<double> _shutdown =
        _meter.CreateHistogram("do.shutdown.duration", "s", "How long a service took to stop, by its outcome.", null, _seconds);

    public static bool WantsShutdowns => _shutdown.Enabled;

    // OpenTelemetry's name for a failure that has no type is _OTHER.
    public static void Checked(string service, HealthReportEntry entry) => Record(
        _health, entry.Duration, service, new("do.health.status", entry.Status.ToString()), entry.Status switch
        {
            HealthStatus.Healthy => null,
            HealthStatus.Degraded => TypeOf(entry.Exception),
            _ => TypeOf(entry.Exception) ?? "_OTHER",
        });

    public static void Stopped(ShutdownEntry entry) =>
        Record(_shutdown, entry.Duration, entry.Service, new("do.shutdown.succeeded", entry.Exception is null), TypeOf(entry.Exception));

    private static string? TypeOf(Exception? error) =>
        error is null ? null : TypeNames.OfInstance((error as ProviderException)?.InnerException ?? error, qualified: true);

    private static void Record(Histogram<double> histogram, TimeSpan duration, string service, KeyValuePair<string, object?> result, string? errorType)
    {
        if (histogram.Enabled)
        {
            KeyValuePair<string, object?>[] tags = [new("do.service", service), result, new("error.type", errorType)];
            ObserverEvents.Tell(() => histogram.Record(duration.TotalSeconds, errorType is null ? tags[..^1] : tags));
        }
    }
}
