using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Diagnostics.HealthChecks;
using Microsoft.Extensions.Options;

namespace Do;

/// <summary>Makes the health reports of one host, for all its endpoints and publishers.</summary>
internal sealed class HostHealth
{
    private static readonly ConditionalWeakTable<Injector, HostHealth> _all = [];

    private static readonly HealthReport _stopping = new(
        new Dictionary<string, HealthReportEntry> { [HostCheck.Host] = new(HealthStatus.Unhealthy, "The host is stopping.", TimeSpan.Zero, null, null) },
        TimeSpan.Zero);

    private readonly HostBridge _bridge;
    private readonly ICollection<HealthCheckRegistration> _registrations;
    private readonly SharedChecks _shared;
    private readonly HealthLog _serviceLog = new();
    private readonly HealthLog _hostLog = new();
    private readonly ConcurrentDictionary<string, bool> _probedTags = [];

    private HostHealth(HostBridge bridge, IServiceProvider provider)
    {
        _bridge = bridge;
        _registrations = provider.GetRequiredService<IOptions<HealthCheckServiceOptions>>().Value.Registrations;
        _shared = new(provider.GetRequiredService<IServiceScopeFactory>(), HostChecks(null));
    }

    private Scope Scope => _bridge.Injector.Scope;

    public static HostHealth Of(IServiceProvider provider, string feature)
    {
        var bridge = HostBridge.From(provider, feature);
        return _all.GetValue(bridge.Injector, _ => new(bridge, provider));
    }

    /// <summary>Checks the injector's services that have the tag, or all of them.</summary>
    public Task<HealthReport> CheckServicesAsync(string? tag, CancellationToken token) => CheckServicesAsync(tag, [tag], token);

    /// <summary>Makes one report of the injector's services and the checks that were registered with Microsoft's builder.</summary>
    public async Task<HealthReport> CheckAllAsync(HealthCheckService? service, string? tag, CancellationToken token)
    {
        if (_bridge.IsStopping)
        {
            return _stopping;
        }

        // The services get an entry each, so a check of the host's that stands for them only selects them.
        var selected = _registrations.Where(check => Has(check, tag)).Select(InjectorHealthCheck.SelectionOf).OfType<InjectorHealthCheck.Selection>();
        var own = CheckServicesAsync(tag, [tag, .. selected.Select(selection => selection.Tag)], token);
        Task<HealthReport>[] runs = service is null ? [own] : [own, CheckHostAsync(service, tag, token)];
        var reports = await Task.WhenAll(runs).ConfigureAwait(false);
        var names = new ServiceNames([]);
        return _bridge.IsStopping ? _stopping : new(
            reports.SelectMany(report => report.Entries).ToDictionary(entry => names.Reserve(entry.Key), entry => entry.Value),
            reports.Max(report => report.TotalDuration));
    }

    private static bool Has(HealthCheckRegistration check, string? tag) => tag is null || check.Tags.Contains(tag);

    private IEnumerable<HealthCheckRegistration> HostChecks(string? tag) =>
        _registrations.Where(check => InjectorHealthCheck.SelectionOf(check) is null && Has(check, tag));

    // A null among the selected tags stands for every service.
    private async Task<HealthReport> CheckServicesAsync(string? tag, string?[] selected, CancellationToken token)
    {
        if (_bridge.IsStopping)
        {
            return _stopping;
        }

        if (tag is not null && !selected.Contains(null) && _probedTags.TryAdd(tag, true) && !HostChecks(tag).Any()
            && !Lookup.Effective(Scope).Any(binding => Covers(binding.Origin.Options.Tags)))
        {
            _bridge.Logger?.UnknownTag(tag);
        }

        var report = await HealthRun.RunAsync(Scope, Include, token).ConfigureAwait(false);
        Log(_serviceLog, report.Entries, Covers);
        return report;

        bool Covers(IEnumerable<string> tags) => selected.Any(one => one is null || tags.Contains(one));

        bool Include(HealthTarget target)
        {
            target.RunsElsewhere = instance => _shared.RegistrationsOf(instance).Any(check => Has(check, tag));
            return Covers(target.Tags) && target.HasWork;
        }
    }

    private async Task<HealthReport> CheckHostAsync(HealthCheckService service, string? tag, CancellationToken token)
    {
        var options = Scope.Tree.Options;
        var start = options.TimeProvider.GetTimestamp();
        var checks = HostChecks(tag).Select(check => new HostCheck(service, check, Scope)).ToList();
        var entries = checks.Zip(await HealthRun.CollectAsync(checks, options, token).ConfigureAwait(false), (check, entry) => KeyValuePair.Create(check.Name, entry)).ToDictionary();
        Log(_hostLog, entries, _ => false);
        var names = new ServiceNames([]);
        return new(
            entries.ToDictionary(entry => names.Reserve(HostCheck.HasRun(entry.Value) ? entry.Key : HostCheck.Host), entry => entry.Value),
            options.TimeProvider.GetElapsedTime(start));
    }

    // Shutdown ends every check, which is no news of the services.
    private void Log(HealthLog log, IReadOnlyDictionary<string, HealthReportEntry> entries, Predicate<IEnumerable<string>> covers)
    {
        if (_bridge.Logger is { } logger && Scope.IsOpenToRoot)
        {
            log.Note(logger, entries, covers);
        }
    }
}
