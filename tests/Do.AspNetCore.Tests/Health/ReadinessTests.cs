using System.Net;
using Microsoft.Extensions.Diagnostics.HealthChecks;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Time.Testing;

namespace Do.AspNetCore.Tests;

public sealed class ReadinessTests
{
    private readonly FakeTimeProvider _clock = new();
    private readonly Log _log = new();

    [Theory]
    [InlineData(false, "/health/ready")]
    [InlineData(true, "/health/ready")]
    [InlineData(false, "/microsoft")]
    [InlineData(true, "/microsoft")]
    public async Task ServiceThatIsAlsoTheHostsCheck_RunsOnceAsItWasConfigured(bool isEager, string path)
    {
        await using var site = await StartAsync(
            injector =>
            {
                var cache = injector.Provide(_ => new CacheCheck(_log));
                _ = isEager ? cache.Eager() : cache;
            },
            checks => checks.AddDo().AddCheck<CacheCheck>("cache", HealthStatus.Degraded));

        for (var probe = 0; probe < 3; probe++)
        {
            Assert.Contains("Degraded", await site.GetAsync(path));
        }

        Assert.Equal(["ran as cache", "ran as cache", "ran as cache"], _log.Where(line => line.StartsWith("ran", StringComparison.Ordinal)));
    }

    [Fact]
    public async Task ServiceThatIsAlsoTheHostsCheck_KeepsItsOtherChecksAndItsOwnTags()
    {
        await using var site = await StartAsync(
            injector =>
            {
                injector.Provide(_ => new CacheCheck(_log)).Eager().Tag("ready").WithHealthCheck((_, _) => new(HealthCheckResult.Healthy()));
                injector.Provide("other", _ => new CacheCheck(_log)).Eager();
            },
            checks => checks.AddCheck<CacheCheck>("cache", HealthStatus.Degraded));

        Assert.Equal("CacheCheck Healthy, CacheCheck \"other\" Unhealthy, cache Degraded", await EntriesAsync(site));
        Assert.Equal("CacheCheck Unhealthy", await EntriesAsync(site, "/tagged/ready"));
    }

    [Fact]
    public async Task FindingTheHostsChecks_BuildsNothingElse()
    {
        await using var site = await StartAsync(
            injector =>
            {
                injector.Provide(_ => new CacheCheck(_log)).Eager().Tag("ready");
                injector.Provide(_ => new Db());
            },
            checks => checks.Add(new("deep", provider => provider.GetRequiredService<Db>() is null ? null! : new CacheCheck(_log), null, null)));

        Assert.Equal("CacheCheck Unhealthy", await EntriesAsync(site, "/tagged/ready"));
        Assert.Empty(site.App.Services.GetRequiredService<Injector>().GetBuilt<Db>());
    }

    [Fact]
    public async Task ChangesOfStatus_AreLoggedOnceWithTheirCause()
    {
        HealthStatus? status = null;
        await using var site = await StartAsync(
            injector => injector.ProvideValue(new Checked(_ => Task.FromResult(new HealthCheckResult(status ?? throw new IOException("No route."))))).Tag("ready"),
            checks => checks.AddDo());

        foreach (var next in new HealthStatus?[] { HealthStatus.Healthy, null, HealthStatus.Degraded, HealthStatus.Healthy })
        {
            status = next;
            foreach (var path in new[] { "/health/ready", "/tagged/ready", "/microsoft" })
            {
                (await site.Client.GetAsync(path, Token)).Dispose();
            }
        }

        Assert.Equal(["Error: Checked is Unhealthy. No route. IOException", "Warning: Checked is Degraded.", "Information: Checked has recovered, and is Healthy."], _log);
    }

    [Fact]
    public async Task FailedServiceThatTrafficRebuilds_IsLoggedAsRecovered()
    {
        var isDown = true;
        await using var site = await StartAsync(injector => _ = (injector.Provide(_ => isDown ? throw new IOException() : new Db()), injector.ProvideValue(new Checked()).Tag("ready")));
        var injector = site.App.Services.GetRequiredService<Injector>();
        Assert.Throws<ProviderException>(injector.Invoke<Db>);
        await site.ProbeAsync();
        await site.ProbeAsync("/tagged/ready");
        Assert.StartsWith("Error: Db is Unhealthy.", Assert.Single(_log));

        isDown = false;
        injector.Invoke<Db>();
        await site.ProbeAsync();

        Assert.Equal("Information: Db has recovered, and is Healthy.", _log.Last());
    }

    [Theory]
    [InlineData(false, null, 5)]
    [InlineData(true, null, 5)]
    [InlineData(false, 2, 2)]
    public async Task HostCheckThatNeverEnds_IsNamedAsUnhealthyAtTheTimeout(bool blocks, int? reportSeconds, int seconds)
    {
        var pause = new Pause();
        await using var site = await StartAsync(
            _ => { },
            checks => checks.AddAsyncCheck("stuck", async () =>
            {
                if (blocks)
                {
                    pause.Wait();
                }

                await pause.WaitAsync();
                return HealthCheckResult.Healthy();
            }),
            reportSeconds);

        var probe = EntriesAsync(site);
        await pause.Reached;
        _clock.Advance(TimeSpan.FromSeconds(seconds));

        Assert.Equal("stuck Unhealthy", await probe.Guarded());
        Assert.EndsWith("TimeoutException", Assert.Single(_log));
        pause.Release();
    }

    [Fact]
    public async Task HostCheckWithALongerTimeoutOfItsOwn_KeepsIt()
    {
        var pause = new Pause();
        await using var site = await StartAsync(_ => { }, checks => checks.AddAsyncCheck(
            "slow", token => pause.WaitAsync().ContinueWith(_ => HealthCheckResult.Healthy(), TaskScheduler.Default), timeout: TimeSpan.FromMinutes(10)));

        var probe = EntriesAsync(site);
        await pause.Reached;
        _clock.Advance(TimeSpan.FromMinutes(9));
        pause.Release();

        Assert.Equal("slow Healthy", await probe.Guarded());
    }

    [Fact]
    public async Task Tag_SelectsServicesAndTheHostsChecks()
    {
        await using var site = await Site.StartAsync(
            builder => builder.Services
                .AddDo(injector => _ = (injector.ProvideValue("db", new Checked()).Tag("ready"), injector.ProvideValue("far", new Checked(HealthStatus.Unhealthy)).Tag("deep")))
                .AddHealthChecks().AddDoTagged("ready").AddDo(tags: ["all"])
                .AddCheck("disk", () => HealthCheckResult.Healthy(), ["ready"]).AddCheck("mail", () => HealthCheckResult.Unhealthy()),
            app =>
            {
                // begin-snippet: health-endpoints-tags
                app.MapDoHealthChecks(new() { Tag = "ready" });
                app.MapDoHealthChecks(new() { Tag = "deep", Prefix = "/deep" });
                // end-snippet
                app.MapDoHealthChecks(new() { Tag = "all", Prefix = "/all" });
            });

        Assert.Equal((HttpStatusCode.OK, HttpStatusCode.ServiceUnavailable), ((await site.ProbeAsync()).Code, (await site.ProbeAsync("/deep/ready")).Code));
        Assert.Equal("Checked \"db\" Healthy, disk Healthy", await EntriesAsync(site));
        Assert.Equal("Checked \"far\" Unhealthy", await EntriesAsync(site, "/deep/ready"));
        Assert.Equal("Checked \"db\" Healthy, Checked \"far\" Unhealthy", await EntriesAsync(site, "/all/ready"));
    }

    [Fact]
    public void BlankTag_IsRefused() => Assert.Throws<ArgumentException>(() => new DoHealthEndpointOptions { Tag = " " });

    private static async Task<string> EntriesAsync(Site site, string path = "/health/ready") =>
        string.Join(", ", (await site.ProbeAsync(path)).Body["services"]!.AsObject().Select(entry => $"{entry.Key} {entry.Value!["status"]}"));

    private Task<Site> StartAsync(Action<Injector> register, Action<IHealthChecksBuilder>? addChecks = null, int? reportSeconds = null) => Site.StartAsync(
        builder =>
        {
            builder.Logging.AddProvider(new Recorder(_log)).AddFilter((category, _) => category == "Do.Hosting");
            builder.Services.AddDo(new() { TimeProvider = _clock, HealthReportTimeout = reportSeconds * TimeSpan.FromSeconds(1) }, register);
            var checks = builder.Services.AddHealthChecks();
            addChecks?.Invoke(checks);
        },
        app =>
        {
            app.MapDoHealthChecks();
            app.MapDoHealthChecks(new() { Prefix = "/tagged", Tag = "ready" });
            app.MapHealthChecks("/microsoft");
        });

    private sealed class CacheCheck(Log log) : IHealthCheck
    {
        public Task<HealthCheckResult> CheckHealthAsync(HealthCheckContext context, CancellationToken cancellationToken = default)
        {
            log.Enqueue($"ran as {context.Registration.Name}");
            return Task.FromResult(new HealthCheckResult(context.Registration.FailureStatus));
        }
    }

    private sealed class Recorder(Log log) : ILoggerProvider, ILogger
    {
        public ILogger CreateLogger(string categoryName) => this;

        public IDisposable? BeginScope<TState>(TState state)
            where TState : notnull => null;

        public bool IsEnabled(LogLevel logLevel) => true;

        public void Log<TState>(LogLevel logLevel, EventId eventId, TState state, Exception? exception, Func<TState, Exception?, string> formatter) =>
            log.Enqueue($"{logLevel}: {formatter(state, exception)} {exception?.GetType().Name}".TrimEnd());

        public void Dispose()
        {
        }
    }
}
