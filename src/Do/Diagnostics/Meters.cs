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

    public static void Checked(string service, HealthReportEntry entry) =>
        Record(_health, entry.Duration, service, new("do.health.status", entry.Status.ToString()));

    public static void Stopped(ShutdownEntry entry) =>
        Record(_shutdown, entry.Duration, entry.Service, new("do.shutdown.succeeded", entry.Exception is null));

    private static void Record(Histogram<double> histogram, TimeSpan duration, string service, KeyValuePair<string, object?> result)
    {
        if (histogram.Enabled)
        {
            ObserverEvents.Tell(() => histogram.Record(duration.TotalSeconds, new("do.service", service), result));
        }
    }
}
