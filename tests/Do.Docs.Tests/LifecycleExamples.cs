using Microsoft.Extensions.Diagnostics.HealthChecks;

namespace Do.Docs.Tests;

public class LifecycleExamples
{
    [Fact]
    public async Task Health()
    {
        using var injector = new Injector();
        // begin-snippet: health-check
        injector.Provide((_, token) => Db.OpenAsync("primary", token))
            .Tag("storage")
            .WithHealthCheck(async (db, token) => await db.PingAsync(token)
                ? HealthCheckResult.Healthy()
                : HealthCheckResult.Unhealthy("No answer"));
        await injector.StartAsync();

        var all = await injector.HealthCheckAsync();
        var storage = await injector.HealthCheckAsync("storage");
        var one = await injector.HealthCheckAsync<Db>();
        // end-snippet
        Assert.All([all, storage, one], report => Assert.Equal(HealthStatus.Healthy, report.Entries["Db"].Status));
    }

    [Fact]
    public async Task Shutdown()
    {
        var injector = new Injector();
        // begin-snippet: shutdown-report
        injector.Provide<Outbox>().WithShutdown((outbox, token) => outbox.FlushAsync(token));
        var outbox = injector.Invoke<Outbox>();

        var report = await injector.ShutdownAsync();
        if (!report.Succeeded)
        {
            Console.Error.WriteLine(report);
        }
        // end-snippet
        Assert.True(outbox.IsFlushed);
    }

    [Fact]
    public async Task DependsOn()
    {
        var injector = new Injector();
        injector.Provide(_ => new Db("primary"));
        // begin-snippet: shutdown-depends-on
        injector.Provide<Outbox>()
            .DependsOn<Db>()
            .WithShutdown(async (outbox, token) =>
            {
                await using var scope = injector.CreateScope();
                await outbox.SaveAsync(scope.Invoke<Orders>(), token); // Orders is scoped, and needs Db
            });
        // end-snippet
        injector.Provide<IClock, SystemClock>();
        injector.ProvideScoped<Orders>();
        var outbox = injector.Invoke<Outbox>();

        var report = await injector.ShutdownAsync();

        Assert.True(outbox.IsFlushed);
        Assert.Equal(["Outbox", "Db"], report.Entries.Select(entry => entry.Service));
    }

    [Fact]
    public async Task Run()
    {
        var injector = App.Create();
        // begin-snippet: shutdown-run
        var report = await injector.RunAsync(async (i, token) => await i.Invoke<Db>().PingAsync(token));
        var exitCode = report.Succeeded ? 0 : 1;
        // end-snippet
        Assert.Equal((0, "Db"), (exitCode, report.Entries.Single().Service));
    }

    [Fact]
    public void Observe()
    {
        var log = new StringWriter();
        // begin-snippet: observing-use
        using var injector = new Injector(new InjectorOptions { Observer = new BuildLog(log) });
        // end-snippet
        injector.Provide<Outbox>();
        injector.Invoke<Outbox>();

        Assert.StartsWith("Built Outbox in", log.ToString());
    }

    // begin-snippet: observing-class
    private sealed class BuildLog(TextWriter log) : InjectorObserver
    {
        public override void OnBuilt(string service, TimeSpan duration) => log.WriteLine($"Built {service} in {duration}");
    }
    // end-snippet
}
