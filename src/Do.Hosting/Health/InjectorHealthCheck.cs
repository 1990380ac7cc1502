using Microsoft.Extensions.Diagnostics.HealthChecks;

namespace Do;

/// <summary>The health of a hosted injector, as one of Microsoft's checks.</summary>
internal sealed class InjectorHealthCheck(HostHealth health, string? tag) : IHealthCheck
{
    /// <summary>What the registration checks, or null if it is not one of these.</summary>
    public static Selection? SelectionOf(HealthCheckRegistration registration) => registration.Factory.Target as Selection;

    public async Task<HealthCheckResult> CheckHealthAsync(HealthCheckContext context, CancellationToken cancellationToken = default)
    {
        var report = await health.CheckServicesAsync(tag, cancellationToken).ConfigureAwait(false);
        var failing = report.Entries.Where(entry => entry.Value.Status != HealthStatus.Healthy).ToList();
        var errors = failing.Select(entry => entry.Value.Exception).OfType<Exception>().ToList();
        return new(
            report.Status,
            failing.Count == 0 ? null : string.Join(" ", failing.Select(entry => $"{entry.Key}: {entry.Value.Description ?? $"{entry.Value.Status}."}")),
            errors.Count > 1 ? new AggregateException(errors) : errors.FirstOrDefault(),
            report.Entries.ToDictionary(entry => entry.Key, object (entry) => entry.Value.Status.ToString()));
    }

    /// <summary>The services with a tag, or all of them.</summary>
    public sealed record Selection(string? Tag)
    {
        public InjectorHealthCheck Create(IServiceProvider provider) =>
            new(HostHealth.Of(provider, Tag is null ? "AddHealthChecks().AddDo()" : "AddHealthChecks().AddDoTagged()"), Tag);
    }
}
