using Microsoft.Extensions.Configuration;

namespace Do.Hosting.Tests;

public sealed class StartCheckTests
{
    private readonly Log _log = new();

    [Theory]
    [InlineData("Development", 2)]
    [InlineData("Production", 0)]
    public async Task DeclaredProblems_AreLoggedInDevelopmentAndRunNoProvider(string environment, int count)
    {
        using var host = Build(Broken, environment: environment);

        await host.StartAsync(Token).Guarded();

        Assert.Equal(count, host.Get<Logs>().Count);
        Assert.All(host.Get<Logs>(), entry => Assert.Contains("No service is registered for", entry.Message));
        Assert.Empty(_log);
    }

    [Fact]
    public async Task ValidateOnStart_FailsTheStartWithEveryProblemBeforeAHostedServiceIsMade()
    {
        using var host = Build(Broken, services => services.Configure<DoHostOptions>(options => options.ValidateOnStart = true).AddHostedService(_ =>
        {
            _log.Enqueue("worker");
            return new Worker();
        }));

        var error = await Assert.ThrowsAsync<InjectorException>(() => host.StartAsync(Token).Guarded());

        Assert.StartsWith("Validation found 2 problems.", error.Message);
        Assert.Empty(_log);
    }

    [Fact]
    public async Task ValidateOnStart_CountsTheHostsServices()
    {
        var builder = Host.CreateEmptyApplicationBuilder(null);
        builder.Services.AddSingleton<Db>().AddDo(injector => injector.Provide<Repo>());

        // begin-snippet: validation-on-start
        builder.Services.Configure<DoHostOptions>(options => options.ValidateOnStart = true);
        // end-snippet
        using var host = builder.Build();

        await host.StartAsync(Token).Guarded();

        Assert.True(host.Get<IHostApplicationLifetime>().ApplicationStarted.IsCancellationRequested);
    }

    [Theory]
    [InlineData("10", 30_000, true)]
    [InlineData("00:00:30", 30_000, true)]
    [InlineData("00:00:29", 30_000, false)]
    [InlineData("00:00:00", 0, false)]
    [InlineData("01:00:00", Timeout.Infinite, false)]
    public async Task DrainDelayThatLeavesNoTime_IsRefusedAtStart(string delay, int timeout, bool isRefused)
    {
        var settings = new ConfigurationBuilder().AddInMemoryCollection([new("DrainDelay", delay)]).Build();
        using var host = Build(_ => { }, services => services.Configure<DoHostOptions>(settings).Configure<HostOptions>(options => options.ShutdownTimeout = TimeSpan.FromMilliseconds(timeout)));

        var error = await Record.ExceptionAsync(() => host.StartAsync(Token).Guarded());

        Assert.Equal(isRefused ? true : null, error?.Message.Contains("write ten seconds as 00:00:10"));
    }

    private void Broken(Injector injector)
    {
        injector.Provide<Repo>();
        injector.Alias<IClock, Clock>();
        injector.Provide(_ => new Box(_log.Add("provider")));
    }
}
