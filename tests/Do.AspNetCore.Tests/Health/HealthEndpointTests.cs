using System.Net;
using Microsoft.Extensions.Diagnostics.HealthChecks;
using Microsoft.Extensions.Time.Testing;

namespace Do.AspNetCore.Tests;

public sealed class HealthEndpointTests
{
    [Theory]
    [InlineData(HealthStatus.Healthy, HttpStatusCode.OK)]
    [InlineData(HealthStatus.Degraded, HttpStatusCode.OK)]
    [InlineData(HealthStatus.Unhealthy, HttpStatusCode.ServiceUnavailable)]
    public async Task Ready_GivesEachServicesStatusAndDuration(HealthStatus status, HttpStatusCode code)
    {
        var clock = new FakeTimeProvider();
        await using var site = await Site.StartAsync(
            builder => builder.Services.AddDo(new InjectorOptions { TimeProvider = clock }, injector => injector.ProvideValue(new Checked(_ =>
            {
                clock.Advance(TimeSpan.FromMilliseconds(12.5));
                return Task.FromResult(new HealthCheckResult(status, "secret"));
            }))),
            app => app.MapDoHealthChecks());

        using var response = await site.Client.GetAsync("/health/ready", Token);

        Assert.Equal((code, "application/json", true), (response.StatusCode, response.Content.Headers.ContentType!.MediaType, response.Headers.CacheControl!.NoStore));
        Assert.Equal(
            $$$$"""{"status":"{{{{status}}}}","durationMs":12.5,"services":{"Checked":{"status":"{{{{status}}}}","durationMs":12.5}}}""",
            await response.Content.ReadAsStringAsync(Token));
    }

    [Fact]
    public async Task Live_RunsNoCheck()
    {
        var checks = 0;
        await using var site = await Site.StartAsync(
            builder =>
            {
                builder.Services.AddDo(injector => injector.ProvideValue(new Checked(_ => throw new IOException($"{++checks}"))));
                builder.Services.AddHealthChecks().AddDo().AddCheck("host", () => HealthCheckResult.Unhealthy($"{++checks}"));
            },
            app => app.MapDoHealthChecks());

        var (code, body) = await site.ProbeAsync("/health/live");

        Assert.Equal((HttpStatusCode.OK, "Healthy", 0), (code, (string?)body["status"], checks));
    }

    [Theory]
    [InlineData("Production", null, false)]
    [InlineData("Staging", null, false)]
    [InlineData("Development", null, true)]
    [InlineData("Production", true, true)]
    [InlineData("Development", false, false)]
    public async Task Details_AppearOnlyInDevelopmentOrWhenAskedFor(string environment, bool? asked, bool areShown)
    {
        const string Secret = "</script> \"secret\"\n";
        await using var site = await Site.StartAsync(
            builder => builder.Services.AddDo(injector =>
            {
                injector.Provide<Checked>("db", _ => new(_ => throw new IOException(Secret)));
                injector.Provide(i => new Checked(HealthStatus.Degraded, i.Invoke<Checked>("db"))).Eager();
            }),
            app => app.MapDoHealthChecks(new() { IncludeDetails = asked }),
            environment);

        var services = (await site.ProbeAsync()).Body["services"]!;

        Assert.Equal(areShown, services.ToJsonString().Contains("secret"));
        Assert.Equal(areShown ? Secret : null, (string?)services["Checked \"db\""]!["description"]);
        Assert.Equal(areShown, $"{services["Checked \"db\""]!["exception"]}".StartsWith("System.IO.IOException", StringComparison.Ordinal));
        Assert.Equal(areShown ? "Checked \"db\"" : null, (string?)services["Checked"]!["causedBy"]);
    }

    [Fact]
    public async Task Ready_HasTheHostsChecksBesideDosAndRunsEachOnce()
    {
        var runs = 0;
        await using var site = await Site.StartAsync(
            builder =>
            {
                builder.Services.AddDo(injector => injector.ProvideValue(new Checked(_ => Task.FromResult(HealthCheckResult.Healthy($"{Interlocked.Increment(ref runs)}")))));
                builder.Services.AddHealthChecks().AddDo().AddCheck("checked", () => HealthCheckResult.Unhealthy());
            },
            app => app.MapDoHealthChecks());

        var (code, body) = await site.ProbeAsync();

        Assert.Equal((HttpStatusCode.ServiceUnavailable, 1), (code, runs));
        Assert.Equal(["Checked Healthy", "checked (2) Unhealthy"], body["services"]!.AsObject().Select(entry => $"{entry.Key} {entry.Value!["status"]}"));
    }

    [Fact]
    public async Task HostCheckThatCannotBeConstructed_IsUnhealthyBesideDosEntries()
    {
        await using var site = await Site.StartAsync(
            builder => builder.Services.AddDo(injector => injector.ProvideValue(new Checked()))
                .AddHealthChecks().Add(new("broken", _ => throw new IOException("secret"), null, null)),
            app => app.MapDoHealthChecks());

        var (code, body) = await site.ProbeAsync();

        Assert.Equal(HttpStatusCode.ServiceUnavailable, code);
        Assert.Equal(["Checked Healthy", "Host Unhealthy"], body["services"]!.AsObject().Select(entry => $"{entry.Key} {entry.Value!["status"]}"));
        Assert.DoesNotContain("secret", $"{body}");
    }

    [Fact]
    public async Task StoppingHost_IsNotReadyButServesUntilTheDrainDelayHasPassed()
    {
        var clock = new FakeTimeProvider();
        await using var site = await Site.StartAsync(
            builder =>
            {
                builder.Services.AddDo(new InjectorOptions { TimeProvider = clock }, injector => injector.Provide(_ => new Greeting("hi")));

                // begin-snippet: hosting-drain
                builder.Services.Configure<DoHostOptions>(options => options.DrainDelay = TimeSpan.FromSeconds(10));
                // end-snippet
            },
            app =>
            {
                app.MapDoHealthChecks();
                app.MapGet("/", (Greeting greeting) => greeting.Text);
            });
        Assert.Equal(HttpStatusCode.OK, (await site.ProbeAsync()).Code);

        var stopping = site.App.StopAsync(Token);

        Assert.Equal(HttpStatusCode.ServiceUnavailable, (await site.ProbeAsync()).Code);
        Assert.Equal(HttpStatusCode.OK, (await site.ProbeAsync("/health/live")).Code);
        Assert.Equal("hi", await site.GetAsync("/"));
        clock.Advance(TimeSpan.FromSeconds(10));
        await stopping.Guarded();
    }

    [Fact]
    public async Task PrefixAndConventions_ApplyToBothProbes()
    {
        await using var site = await Site.StartAsync(
            builder => builder.Services.AddDo(_ => { }),
            app =>
            {
                // begin-snippet: health-endpoints-options
                app.MapDoHealthChecks(new() { Prefix = "/internal", IncludeDetails = true }).RequireHost("*:9090");
                // end-snippet
                app.MapDoHealthChecks(new() { Prefix = "/probes/" });
            });
        async Task<HttpStatusCode> HeadAsync(string path) => (await site.Client.SendAsync(new(HttpMethod.Head, path), Token)).StatusCode;

        Assert.Equal((HttpStatusCode.OK, HttpStatusCode.OK), (await HeadAsync("/probes/live"), await HeadAsync("/probes/ready")));
        Assert.Equal((HttpStatusCode.NotFound, HttpStatusCode.NotFound), (await HeadAsync("/internal/live"), await HeadAsync("/internal/ready")));
    }

    [Fact]
    public async Task HostWithoutAnInjector_IsToldToCallAddDo()
    {
        await using var app = Site.Build(_ => { });

        Assert.Contains("Call AddDo", Assert.Throws<InjectorException>(() => app.MapDoHealthChecks()).Message);
        Assert.Contains("Call AddDo", Assert.Throws<InjectorException>(app.MapDoEndpoints).Message);
    }
}
