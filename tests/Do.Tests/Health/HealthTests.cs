using Microsoft.Extensions.Diagnostics.HealthChecks;

namespace Do.Tests;

public class HealthTests
{
    private readonly Injector _injector = new();

    [Fact]
    public async Task EveryKindOfCheck_GivesOneEntryPerBuiltInstance()
    {
        _injector.Provide<IClock>(_ => new Checked(HealthStatus.Degraded));
        _injector.Alias<object, IClock>();
        _injector.ProvideValue(new MicrosoftCheck());
        _injector.ProvideValue(new Port(80)).WithHealthCheck((port, _) => new(HealthCheckResult.Healthy($"{port.Number}")));
        _injector.Provide<Checked>("lazy", _ => throw new IOException());
        _injector.ProvideValue(new Db());
        _injector.Invoke<object>();

        var report = await CheckAsync();

        Assert.Equal(["IClock", "MicrosoftCheck", "Port"], report.Entries.Keys.Order());
        Assert.Equal(HealthStatus.Degraded, report.Status);
        Assert.Equal("MicrosoftCheck", report.Entries["MicrosoftCheck"].Description);
        Assert.Equal("80", report.Entries["Port"].Description);
    }

    [Fact]
    public async Task SeveralChecksOfOneInstance_GiveTheWorstResult()
    {
        _injector.ProvideValue(new Checked()).WithHealthCheck((_, _) => new(HealthCheckResult.Degraded())).WithHealthCheck((_, _) => new(HealthCheckResult.Healthy()));

        Assert.Equal(HealthStatus.Degraded, Assert.Single((await CheckAsync()).Entries).Value.Status);
    }

    [Fact]
    public async Task Names_AreUnique()
    {
        _injector.ProvideValue("a", new Checked());
        _injector.ProvideValue("A", new Checked());
        _injector.Decorate<Checked>("a", (_, inner) => new(HealthStatus.Healthy, inner));
        _injector.Invoke<Checked>("a");

        Assert.Equal(3, (await CheckAsync()).Entries.Keys.Distinct(StringComparer.OrdinalIgnoreCase).Count());
    }

    [Fact]
    public async Task TagAndKey_SelectEntries()
    {
        _injector.ProvideValue("db", new Checked(HealthStatus.Unhealthy)).Tag("ready");
        _injector.ProvideValue(new Checked());
        _injector.Alias<IClock, Checked>(target: "db");

        var byTag = Assert.Single((await _injector.HealthCheckAsync("ready", Token)).Entries);
        Assert.Equal(("Checked \"db\"", "ready"), (byTag.Key, byTag.Value.Tags.Single()));
        Assert.Equal(["Checked"], (await _injector.HealthCheckAsync<Checked>(Token)).Entries.Keys);
        Assert.Equal(HealthStatus.Unhealthy, (await _injector.HealthCheckAsync<IClock>(Token)).Status);
        await Assert.ThrowsAsync<ServiceNotFoundException>(() => _injector.HealthCheckAsync<Db>(Token));
    }

    [Fact]
    public async Task Scope_AddsItsOwnServices()
    {
        _injector.ProvideValue("root", new Checked());
        _injector.ProvideScoped(_ => new Checked());
        var scope = _injector.CreateScope();
        scope.Invoke<Checked>();

        Assert.Single((await CheckAsync()).Entries);
        Assert.Equal(2, (await scope.HealthCheckAsync(Token)).Entries.Count);
    }

    [Fact]
    public async Task EagerOrAsyncSingleton_IsUnhealthyUntilUp_AndIsNotBuiltByTheProbe()
    {
        _injector.Provide(_ => new Db()).Eager();
        _injector.Provide((_, _) => Task.FromResult(new Clock()));

        Assert.Equal([HealthStatus.Unhealthy, HealthStatus.Unhealthy], (await CheckAsync()).Entries.Values.Select(entry => entry.Status));
        Assert.Empty(_injector.GetBuilt<object>());
        await _injector.StartAsync(Token);
        Assert.Equal(HealthStatus.Healthy, (await CheckAsync()).Status);
    }

    [Fact]
    public async Task FailedBuild_IsUnhealthy_AndTheProbeRetriesIt()
    {
        var isDown = true;
        _injector.Provide((_, _) => isDown ? throw new IOException("refused") : Task.FromResult(new Checked(HealthStatus.Degraded)));
        _injector.Provide(i => new Box(i.Invoke<Checked>()));
        await Assert.ThrowsAsync<ProviderException>(() => _injector.InvokeAsync<Box>(Token).Guarded());

        var down = await CheckAsync();
        isDown = false;
        var up = await CheckAsync();

        Assert.Equal(HealthStatus.Unhealthy, down.Entries["Checked"].Status);
        Assert.Contains("refused", down.Entries["Checked"].Description);
        Assert.Equal("Checked", down.Entries["Box"].Data["causedBy"]);
        Assert.Equal(HealthStatus.Degraded, up.Status);
        Assert.Single(_injector.GetBuilt<Box>());
    }

    [Fact]
    public async Task FailingEntry_NamesItsFailingDependency_ThroughUncheckedOnes()
    {
        _injector.Provide("db", _ => new Checked(HealthStatus.Unhealthy));
        _injector.Provide("cache", _ => new Checked());
        _injector.ProvideTransient(i => new Box(i.Invoke<Checked>("db")));
        _injector.Provide("api", i => new Checked(HealthStatus.Unhealthy, i.Invoke<Box>(), i.Invoke<Checked>("cache")));
        _injector.Provide("fine", i => new Checked(HealthStatus.Healthy, i.Invoke<Box>()));
        _injector.InvokeAll<Checked>();

        var blamed = Assert.Single((await CheckAsync()).Entries, entry => entry.Value.Data.ContainsKey("causedBy"));

        Assert.Equal(("Checked \"api\"", "Checked \"db\""), (blamed.Key, blamed.Value.Data["causedBy"]));
    }

    [Fact]
    public async Task OnceShutdownHasBegun_TheReportIsUnhealthy()
    {
        var pause = new Pause();
        _injector.ProvideValue(new OnShutdown(_ => pause.WaitAsync()));
        var shutdown = _injector.ShutdownAsync(Token);

        Assert.Equal(HealthStatus.Unhealthy, (await CheckAsync()).Status);
        pause.Release();
        await shutdown.Guarded();
        Assert.Equal(HealthStatus.Unhealthy, (await CheckAsync()).Status);
    }

    [Fact]
    public async Task OldFailure_IsForgotten_OnceTheServiceIsBuilt()
    {
        var attempts = 0;
        _injector.Provide(_ => ++attempts == 1 ? throw new IOException() : new Db());
        Assert.Throws<ProviderException>(_injector.Invoke<Db>);
        _injector.Invoke<Db>();
        await _injector.ShutdownAsync<Db>(Token);

        Assert.Empty((await CheckAsync()).Entries);
        Assert.Equal(2, attempts);
    }

    [Fact]
    public async Task RebuiltService_IsNotBlamedOnWhatItNoLongerUses()
    {
        var usesDb = true;
        _injector.ProvideValue("db", new Checked(HealthStatus.Unhealthy));
        _injector.Provide(i => new Checked(HealthStatus.Unhealthy, usesDb ? i.Invoke<Checked>("db") : 0));
        _injector.Invoke<Checked>();
        await _injector.ShutdownAsync<Checked>(Token);
        usesDb = false;
        _injector.Invoke<Checked>();

        Assert.Empty((await CheckAsync()).Entries["Checked"].Data);
    }

    [Fact]
    public async Task SingletonsTransient_IsChecked_UntilTheSingletonIsDisplaced()
    {
        _injector.ProvideTransient(_ => new Checked());
        _injector.Provide(i => new Box(i.Invoke<Checked>()));
        _injector.Invoke<Box>();
        Assert.Single((await CheckAsync()).Entries);

        _injector.OverrideValue(new Box());

        Assert.Empty((await CheckAsync()).Entries);
    }

    private Task<HealthReport> CheckAsync() => _injector.HealthCheckAsync(Token).Guarded();

    private sealed class MicrosoftCheck : IHealthCheck
    {
        public Task<HealthCheckResult> CheckHealthAsync(HealthCheckContext context, CancellationToken cancellationToken = default) =>
            Task.FromResult(HealthCheckResult.Healthy(context.Registration.Name));
    }
}
