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
}
