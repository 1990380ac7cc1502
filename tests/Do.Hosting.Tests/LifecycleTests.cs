using Microsoft.Extensions.DependencyInjection.Extensions;
using Microsoft.Extensions.Time.Testing;

namespace Do.Hosting.Tests;

public sealed class LifecycleTests
{
    private readonly Log _log = new();

    [Fact]
    public async Task Host_StartsTheInjectorFirstAndShutsItDownLast()
    {
        var services = Host.CreateEmptyApplicationBuilder(null);
        services.Services.AddHostedService(_ => new Worker(() => _log.Add("worker up"), _ => _log.Add("worker down")));
        services.Services.AddDo(injector => injector.Provide(async (_, _) =>
        {
            await Task.Yield();
            _log.Enqueue("built");
            return new Everything(_log);
        }));

        using (var host = services.Build())
        {
            await host.StartAsync(Token).Guarded();
            await host.StopAsync(Token).Guarded();
            Assert.Equal("built, worker up, worker down, shutdown", $"{_log}");
        }

        Assert.Equal("built, worker up, worker down, shutdown, disposeAsync", $"{_log}");
    }

    [Fact]
    public async Task FailedStart_StartsNoHostedServiceAndStopsWhatWasBuilt()
    {
        using (var host = Build(
            injector =>
            {
                injector.Provide(_ => new Everything(_log)).WithShutdown((_, _) => throw new IOException("hook"));
                injector.Provide<Db>(i => throw new IOException($"after {i.Invoke<Everything>()}")).Eager();
            },
            services => services.AddHostedService(_ => new Worker(() => _log.Add("worker up")))))
        {
            var error = await Assert.ThrowsAsync<ProviderException>(() => host.StartAsync(Token).Guarded());
            Assert.IsType<IOException>(error.InnerException);
            Assert.Contains(host.Get<Logs>(), entry => entry.Message == "Everything failed to stop.");
        }

        Assert.Equal("shutdown, disposeAsync", $"{_log}");
    }

    [Fact]
    public async Task FailingHookAndDispose_AreLoggedOnceAndTheRestStop()
    {
        var host = Build(injector =>
        {
            injector.Resource(_log, "db");
            injector.Provide(i => i.Invoke<Resource>("db") is null ? null! : new OnDispose(() => throw new IOException("dispose"))).Eager();
            injector.Provide(_ => new OnShutdown(_ => throw new IOException("hook"))).Eager();
        });
        var logs = host.Get<Logs>();

        await host.StartAsync(Token).Guarded();
        await host.StopAsync(Token).Guarded();
        await host.StopAsync(Token).Guarded();
        host.Dispose();

        Assert.Equal(["OnShutdown failed to stop. hook", "OnDispose failed to stop. dispose"], logs.Select(entry => $"{entry.Message} {entry.Error!.Message}"));
        Assert.Equal("db", $"{_log}");
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task TwoStopsAtOnce_ShutDownOnceAndOnlyAfterTheSlowerOne(bool isConcurrent)
    {
        var (pause, stops) = (new Pause(), 0);
        using var host = Build(
            injector => injector.Provide(_ => new Everything(_log)).Eager(),
            services => Concurrently(services, isConcurrent).AddHostedService(_ => new Worker(stop: async _ =>
            {
                if (Interlocked.Increment(ref stops) == 1)
                {
                    await pause.WaitAsync();
                    _log.Enqueue("worker down");
                }
            })));
        await host.StartAsync(Token).Guarded();

        var slow = host.StopAsync(Token);
        await pause.Reached;
        var quick = host.StopAsync(Token);
        Assert.NotNull(host.Get<Injector>().CreateScope());
        pause.Release();
        await Task.WhenAll(slow, quick).Guarded();

        Assert.Equal("worker down, shutdown", $"{_log}");
    }

    [Fact]
    public async Task HostsTimeUsedUp_HooksStillGetTheirOwn()
    {
        using var stop = new CancellationTokenSource();
        using var host = Build(
            injector => injector.Provide(_ => new OnShutdown(token => _log.Add($"cancelled: {token.IsCancellationRequested}"))).Eager(),
            services => services.AddHostedService(_ => new Worker(stop: _ => stop.CancelAsync())));

        await host.StartAsync(Token).Guarded();
        await host.StopAsync(stop.Token).Guarded();

        Assert.Equal("cancelled: False", $"{_log}");
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task HostsTimeRunningOutDuringAHook_DoesNotCutItOrTheNextShort(bool isConcurrent)
    {
        using var stop = new CancellationTokenSource();
        var pause = new Pause();
        using var host = Build(
            injector =>
            {
                injector.Provide("next", _ => new OnShutdown(token => _log.Add($"cancelled: {token.IsCancellationRequested}")));
                injector.Provide(i => i.Invoke<OnShutdown>("next") is null ? null! : new OnShutdown(token => pause.WaitAsync().WaitAsync(token))).Eager();
            },
            services => Concurrently(services, isConcurrent));
        await host.StartAsync(Token).Guarded();

        var stopping = host.StopAsync(stop.Token);
        await pause.Reached;
        await stop.CancelAsync();
        pause.Release();
        await stopping.Guarded();

        Assert.Equal("cancelled: False", $"{_log}");
        Assert.Empty(host.Get<Logs>());
    }

    [Fact]
    public async Task ConcurrentHost_StillStartsTheInjectorFirstAndShutsItDownLast()
    {
        var (building, ending) = (new Pause(), new Pause());
        using var host = Build(
            injector => injector.Provide(async (_, _) =>
            {
                await building.WaitAsync();
                _log.Enqueue("built");
                return new Everything(_log);
            }),
            services => Concurrently(services).AddHostedService(_ => new Outermost(_log, ending)));
        host.Get<IHostApplicationLifetime>().ApplicationStopped.Register(() => _log.Enqueue("application stopped"));

        var starting = host.StartAsync(Token);
        await building.Reached;
        building.Release();
        await starting.Guarded();
        var stopping = host.StopAsync(Token);
        await ending.Reached;
        host.Get<Injector>().CreateScope().Dispose();
        ending.Release();
        await stopping.Guarded();

        Assert.Equal("built, starting, stopped, shutdown, application stopped", $"{_log}");
    }

    [Fact]
    public async Task ConcurrentHostWhoseInjectorFailsToStart_CallsNoHostedService()
    {
        using var host = Build(
            injector => injector.Provide<Db>(_ => throw new IOException()).Eager(),
            services => Concurrently(services).AddHostedService(_ => new Outermost(_log, new())));

        await Assert.ThrowsAsync<ProviderException>(() => host.StartAsync(Token).Guarded());

        Assert.Empty(_log);
    }

    [Fact]
    public void DisposedWithoutStartOrUse_StopsItsValues()
    {
        Build(injector => injector.ProvideValue(new Everything(_log)).Owned()).Dispose();

        Assert.Equal("shutdown, disposeAsync", $"{_log}");
    }

    [Fact]
    public async Task HostedServicesAllRemoved_InjectorStillStartsAndStops()
    {
        using var host = Build(injector => injector.Provide(_ => new Everything(_log)).Eager(), services => services.RemoveAll<IHostedService>());

        await host.StartAsync(Token).Guarded();
        await host.StopAsync(Token).Guarded();

        Assert.Equal("shutdown", $"{_log}");
    }

    [Fact]
    public async Task DrainDelay_KeepsHostedServicesRunningUntilItHasPassed()
    {
        var clock = new FakeTimeProvider();
        var builder = Host.CreateEmptyApplicationBuilder(null);
        builder.Services.AddDo(new InjectorOptions { TimeProvider = clock }, _ => { });
        builder.Services.Configure<DoHostOptions>(options => options.DrainDelay = TimeSpan.FromSeconds(5));
        builder.Services.AddHostedService(_ => new Worker(stop: _ => _log.Add("worker down")));
        using var host = builder.Build();
        await host.StartAsync(Token).Guarded();

        var stopping = host.StopAsync(Token);
        clock.Advance(TimeSpan.FromSeconds(4));
        Assert.Empty(_log);
        clock.Advance(TimeSpan.FromSeconds(1));
        await stopping.Guarded();

        Assert.Equal("worker down", $"{_log}");
    }

    [Fact]
    public void NegativeDrainDelay_IsRefused() =>
        Assert.Throws<ArgumentOutOfRangeException>(() => new DoHostOptions { DrainDelay = TimeSpan.FromSeconds(-1) });

    [Fact]
    public async Task AsyncSingleton_ReachesAHostedServicesConstructor()
    {
        using var host = Build(
            injector =>
            {
                injector.Provide(async (i, _) =>
                {
                    await Task.Yield();
                    i.Invoke<IHostEnvironment>();
                    return new Db();
                });
                injector.Provide(i => new Repo(i.Invoke<Db>()));
            },
            services => services.AddHostedService<RepoWorker>());

        await OnThread(() => host.StartAsync(Token)).Unwrap().Guarded();

        Assert.Same(host.Get<Injector>().Invoke<Db>(), host.Services.GetServices<IHostedService>().OfType<RepoWorker>().Single().Repo.Db);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task StopOrCancellationWhileAConstructorWaitsForAnAsyncSingleton_EndsTheStart(bool isCancelled)
    {
        using var start = new CancellationTokenSource();
        var pause = new Pause();
        using var host = Build(
            injector => injector.Provide(async (_, token) =>
            {
                await pause.WaitAsync().WaitAsync(token);
                return new Repo(new());
            }),
            services => services.AddHostedService<RepoWorker>());

        var starting = OnThread(() => host.StartAsync(start.Token)).Unwrap();
        await pause.Reached;
        Action giveUp = isCancelled ? start.Cancel : host.Get<IHostApplicationLifetime>().StopApplication;
        giveUp();

        await Assert.ThrowsAnyAsync<OperationCanceledException>(starting.Guarded);
    }

    [Fact]
    public async Task StartupTimeoutWhileAConstructorWaitsForAnAsyncSingleton_EndsTheStart()
    {
        using var host = Build(
            injector => injector.Provide((_, token) => new TaskCompletionSource<Repo>().Task.WaitAsync(token)),
            services => services.AddHostedService<RepoWorker>().Configure<HostOptions>(options => options.StartupTimeout = TimeSpan.FromMilliseconds(100)));

        await Assert.ThrowsAnyAsync<OperationCanceledException>(OnThread(() => host.StartAsync(Token)).Unwrap().Guarded);
    }

    private static IServiceCollection Concurrently(IServiceCollection services, bool isConcurrent = true) =>
        services.Configure<HostOptions>(options => options.ServicesStartConcurrently = options.ServicesStopConcurrently = isConcurrent);

    /// <summary>Acts in the host's first and last phases.</summary>
    private sealed class Outermost(Log log, Pause ending) : BackgroundService, IHostedLifecycleService
    {
        public Task StartingAsync(CancellationToken cancellationToken) => log.Add("starting");

        public Task StartedAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StoppingAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public async Task StoppedAsync(CancellationToken cancellationToken)
        {
            await ending.WaitAsync();
            log.Enqueue("stopped");
        }

        protected override Task ExecuteAsync(CancellationToken stoppingToken) => Task.CompletedTask;
    }

    private sealed class RepoWorker(Repo repo) : BackgroundService
    {
        public Repo Repo { get; } = repo;

        protected override Task ExecuteAsync(CancellationToken stoppingToken) => Task.CompletedTask;
    }
}
