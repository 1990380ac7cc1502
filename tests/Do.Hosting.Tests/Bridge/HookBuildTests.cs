namespace Do.Hosting.Tests;

/// <summary>An outbox whose hook needs services of both containers that it was not built with.</summary>
public sealed class HookBuildTests
{
    private readonly Log _log = [];

    public static MatrixTheoryData<string, string, bool> Flushes => new(["host", "do", "early host", "early do"], ["stop", "concurrent stop", "dispose"], [false, true]);

    [Theory]
    [MemberData(nameof(Flushes))]
    public async Task Hook_SavesThroughARepositoryInAScope(string opener, string ending, bool isWarm)
    {
        var host = Shop(
            injector => injector.Provide(i =>
            {
                var scopes = i.Invoke<IServiceScopeFactory>();
                IDisposable Open() => opener.EndsWith("host", StringComparison.Ordinal) ? scopes.CreateScope() : i.CreateScope();
                var early = opener.StartsWith("early", StringComparison.Ordinal) ? Open() : null;
                return new OnShutdown(async _ =>
                {
                    await Task.Yield();
                    using var scope = early ?? Open();
                    Save(scope);
                });
            }).Eager().DependsOn<Db>(),
            services => services.Configure<HostOptions>(options => options.ServicesStopConcurrently = ending == "concurrent stop"));
        var logs = host.Get<Logs>();
        await host.StartAsync(Token);
        for (var request = 0; isWarm && request < 3; request++)
        {
            using var scope = host.Services.CreateScope();
            Save(scope);
        }

        _log.Clear();
        await (ending == "dispose" ? Task.CompletedTask : host.StopAsync(Token).Guarded());
        host.Dispose();

        Assert.Empty(logs);
        Assert.Equal("saved, repo, context, db", _log.ToString());
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task HostScopeThatASingletonOpenedAndUsed_IsStillOpenForItsHook(bool hasHook)
    {
        var host = Shop(injector =>
        {
            var unit = injector.ProvideScoped(i => new Box(i.Invoke<Repo>()));
            _ = hasHook ? unit.WithShutdown((_, _) => new(_log.Add("unit"))) : null;
            injector.Provide(i =>
            {
                var scope = i.Invoke<IServiceScopeFactory>().CreateScope();
                scope.Get<Box>();
                return new OnShutdown(_ =>
                {
                    using (scope)
                    {
                        Save(scope);
                        return Task.CompletedTask;
                    }
                });
            }).Eager();
        });
        var logs = host.Get<Logs>();

        await RunAsync(host);

        Assert.Empty(logs);
        Assert.Equal($"saved, {(hasHook ? "unit, " : "")}repo, context, db", _log.ToString());
    }

    [Fact]
    public async Task Hook_ThatNeedsWhatHasStopped_IsLoggedWithDependsOn()
    {
        var host = Shop(injector => injector.Provide(i => new OnShutdown(async _ =>
        {
            await using var scope = i.Invoke<IServiceScopeFactory>().CreateAsyncScope();
            Save(scope);
        })));
        var logs = host.Get<Logs>();
        host.Get<OnShutdown>();
        host.Get<Injector>().Invoke<Db>();

        await RunAsync(host);

        var (message, error) = Assert.Single(logs);
        Assert.Equal("OnShutdown failed to stop.", message);
        Assert.Contains("add DependsOn<Db>() to the registration of OnShutdown.", error!.Message);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Hooks_MakeHttpClientsThatShareADoHandler(bool isWarm)
    {
        var host = Shop(
            injector =>
            {
                injector.ProvideTransient<Auditing>();
                foreach (var name in (string[])["orders", "mail"])
                {
                    injector.Provide(name, i =>
                    {
                        var clients = i.Invoke<IHttpClientFactory>();
                        return new OnShutdown(async token => _log.Enqueue(await clients.CreateClient().GetStringAsync("http://outbox.invalid", token)));
                    }).Eager().DependsOn<Db>();
                }
            },
            services => services.ConfigureHttpClientDefaults(client => client.ConfigurePrimaryHttpMessageHandler(() => new Stub()).AddHttpMessageHandler<Auditing>()));
        var logs = host.Get<Logs>();
        _ = isWarm ? host.Get<IHttpClientFactory>().CreateClient() : null;

        await RunAsync(host);

        Assert.Empty(logs);
        Assert.Equal("sent, sent, repo, context, db", _log.ToString());
    }

    [Fact]
    public async Task DependsOnAHostService_BuildsItFirstAndOutlivesItsUser()
    {
        var host = Build(
            injector => injector.Resource(_log, "outbox").Eager().DependsOn<Resource>("bus"),
            services => services.Configure<DoHostOptions>(options => options.ValidateOnStart = true).Resource(_log, Lifetime.Singleton, "bus"));

        await RunAsync(host);

        Assert.Equal("outbox, bus", _log.ToString());
    }

    [Fact]
    public async Task FailuresInNamedScopes_AreLoggedWithTheirScopes()
    {
        var host = Build(injector => injector.ProvideScoped(_ => new OnShutdown(_ => throw new IOException())));
        var logs = host.Get<Logs>();
        host.Get<Injector>().CreateScope("north").Invoke<OnShutdown>();
        host.Get<Injector>().CreateScope("south").Invoke<OnShutdown>();

        await RunAsync(host);

        Assert.Equal(["OnShutdown (in the scope \"south\") failed to stop.", "OnShutdown (in the scope \"north\") failed to stop."], logs.Select(entry => entry.Message));
    }

    private static async Task RunAsync(IHost host)
    {
        using (host)
        {
            await host.StartAsync(Token).Guarded();
            await host.StopAsync(Token).Guarded();
        }
    }

    private IHost Shop(Action<Injector> register, Action<IServiceCollection>? configure = null) => Build(
        injector =>
        {
            injector.Provide<Db>();
            injector.ProvideScoped<Repo>();
            register(injector);
        },
        services =>
        {
            services.AddSingleton(new Journal(_log)).AddScoped<Context>();
            configure?.Invoke(services);
        });

    private void Save(IDisposable scope)
    {
        var repo = scope is Injector injector ? injector.Invoke<Repo>() : ((IServiceScope)scope).Get<Repo>();
        _log.Enqueue(repo.IsOpen ? "saved" : "lost");
    }

    internal sealed record Journal(Log Log);

    internal abstract class Part(Journal journal, string name, Part? used = null) : IDisposable
    {
        public bool IsOpen { get => field && used?.IsOpen != false; private set; } = true;

        public void Dispose()
        {
            IsOpen = false;
            journal.Log.Enqueue(name);
        }
    }

    internal sealed class Db(Journal journal) : Part(journal, "db");

    internal sealed class Context(Journal journal, Db db) : Part(journal, "context", db);

    internal sealed class Repo(Journal journal, Context context) : Part(journal, "repo", context);

    internal sealed class Auditing(Repo repo) : DelegatingHandler
    {
        protected override Task<HttpResponseMessage> SendAsync(HttpRequestMessage request, CancellationToken cancellationToken)
        {
            ObjectDisposedException.ThrowIf(!repo.IsOpen, repo);
            return base.SendAsync(request, cancellationToken);
        }
    }

    private sealed class Stub : HttpMessageHandler
    {
        protected override Task<HttpResponseMessage> SendAsync(HttpRequestMessage request, CancellationToken cancellationToken) =>
            Task.FromResult(new HttpResponseMessage { Content = new StringContent("sent") });
    }
}
