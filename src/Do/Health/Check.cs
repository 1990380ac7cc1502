using Microsoft.Extensions.Diagnostics.HealthChecks;

namespace Do;

/// <summary>What one entry of a health report runs. It is made anew for each report.</summary>
internal abstract class Check(string name, string[] tags)
{
    public string Name { get; } = name;

    public string[] Tags { get; } = tags;

    /// <summary>The scope whose options apply, and whose shutdown ends the check.</summary>
    public abstract Scope Scope { get; }

    public virtual TimeSpan Timeout => Scope.Tree.Options.HealthCheckTimeout;

    /// <summary>Joins the run in progress, or starts one. The task never fails.</summary>
    public abstract Task<HealthReportEntry> StartAsync();

    /// <summary>Calls the user's code.</summary>
    public abstract Task<HealthCheckResult> RunAsync(CancellationToken token);

    public HealthReportEntry Entry(HealthCheckResult result, TimeSpan duration) =>
        new(result.Status, result.Description, duration, result.Exception, result.Data, Tags);
}
