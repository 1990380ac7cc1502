using Microsoft.Extensions.Diagnostics.HealthChecks;

namespace Do.Hosting.Tests;

public sealed class HealthCheckTests
{
    [Theory]
    [InlineData(HealthStatus.Healthy)]
    [InlineData(HealthStatus.Degraded)]
    [InlineData(HealthStatus.Unhealthy)]
    public async Task Check_HasTheWorstResultAndEachServicesStatus(HealthStatus status)
    {
        using var host = Build(
            injector => _ = (injector.ProvideValue("good", new Checked()), injector.ProvideValue("other", new Checked(status))),
            services => services.AddHealthChecks().AddDo().AddDo(tags: ["ready"]));

        var (name, entry) = Assert.Single((await host.Get<HealthCheckService>().CheckHealthAsync(Token)).Entries);

        Assert.Equal(("do", status), (name, entry.Status));
        Assert.Equal(["ready"], entry.Tags);
        Assert.Equal(new Dictionary<string, object> { ["Checked \"good\""] = "Healthy", ["Checked \"other\""] = $"{status}" }, entry.Data);
    }

    [Fact]
    public async Task Check_IsUnhealthyAsSoonAsAStopIsRequested()
    {
        using var host = Build(_ => { }, services => services.AddHealthChecks().AddDo());
        await host.StartAsync(Token).Guarded();
        var checks = host.Get<HealthCheckService>();
        Assert.Equal(HealthStatus.Healthy, (await checks.CheckHealthAsync(Token)).Status);

        host.Get<IHostApplicationLifetime>().StopApplication();

        Assert.Equal(HealthStatus.Unhealthy, (await checks.CheckHealthAsync(Token)).Status);
    }

    [Fact]
    public async Task Check_IsUnhealthyWhileAnotherServiceHoldsUpTheStop()
    {
        var pause = new Pause();
        using var host = Build(_ => { }, services => services.AddHostedService(_ => new SlowToBeginStopping(pause)).AddHealthChecks().AddDo());
        await host.StartAsync(Token).Guarded();

        var stopping = host.StopAsync(Token);
        await pause.Reached;
        var report = await host.Get<HealthCheckService>().CheckHealthAsync(Token);
        pause.Release();
        await stopping.Guarded();

        Assert.Equal(HealthStatus.Unhealthy, report.Status);
    }

    [Fact]
    public async Task TaggedCheck_HasOnlyTheServicesWithItsTag()
    {
        using var host = Build(
            injector => _ = (injector.ProvideValue("db", new Checked(HealthStatus.Degraded)).Tag("ready"), injector.ProvideValue("far", new Checked(HealthStatus.Unhealthy)).Tag("deep")),
            services => services.AddHealthChecks().AddDoTagged("ready").AddDoTagged("deep").AddDoTagged("ready"));

        var (name, entry) = Assert.Single((await host.Get<HealthCheckService>().CheckHealthAsync(check => check.Tags.Contains("ready"), Token)).Entries);

        Assert.Equal(("ready", HealthStatus.Degraded, "Checked \"db\""), (name, entry.Status, entry.Data.Keys.Single()));
    }

    [Fact]
    public async Task TagThatNothingHas_IsWarnedOfOnce()
    {
        using var host = Build(injector => injector.Provide(_ => new Checked()).Tag("ready"), services => services.AddHealthChecks().AddDoTagged("ready").AddDoTagged("redy"));

        await host.Get<HealthCheckService>().CheckHealthAsync(Token);
        await host.Get<HealthCheckService>().CheckHealthAsync(Token);

        Assert.StartsWith("No service or check has the tag \"redy\"", Assert.Single(host.Get<Logs>()).Message);
    }

    private sealed class SlowToBeginStopping(Pause pause) : BackgroundService, IHostedLifecycleService
    {
        public Task StartingAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StartedAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StoppingAsync(CancellationToken cancellationToken) => pause.WaitAsync();

        public Task StoppedAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        protected override Task ExecuteAsync(CancellationToken stoppingToken) => Task.CompletedTask;
    }
}
