using Microsoft.Extensions.Diagnostics.HealthChecks;
using Microsoft.Extensions.Logging;

namespace Do;

/// <summary>Logs each change of an entry's status, so that a cause is on record once however often it is probed.</summary>
internal sealed class HealthLog
{
    // Guarded by its own monitor, under which the lines are written too, to keep them in the order of the changes.
    private readonly Dictionary<string, (HealthStatus Status, IEnumerable<string> Tags)> _failing = [];

    /// <param name="logger">Where to write.</param>
    /// <param name="entries">The entries of one report.</param>
    /// <param name="covers">Whether the report would have a failing entry with these tags. A service with no check has none once it is up.</param>
    public void Note(ILogger logger, IReadOnlyDictionary<string, HealthReportEntry> entries, Predicate<IEnumerable<string>> covers)
    {
        lock (_failing)
        {
            foreach (var (name, last) in _failing.ToList())
            {
                if (entries.TryGetValue(name, out var entry) ? entry.Status == HealthStatus.Healthy : covers(last.Tags))
                {
                    _failing.Remove(name);
                    logger.HealthRecovered(name);
                }
            }

            foreach (var (name, entry) in entries.Where(entry => entry.Value.Status != HealthStatus.Healthy))
            {
                if (!_failing.TryGetValue(name, out var last) || last.Status != entry.Status)
                {
                    _failing[name] = (entry.Status, entry.Tags);
                    logger.HealthFailed(entry.Status == HealthStatus.Degraded ? LogLevel.Warning : LogLevel.Error, name, entry.Status, entry.Description ?? "", entry.Exception);
                }
            }
        }
    }
}
