namespace Do.Hosting.Tests;

/// <summary>What a service invokes after it was built cannot go below it on the host's disposal list.</summary>
public sealed class LateUseTests
{
    private readonly Log _log = new();

    public static TheoryData<Lifetime> Shared => [Lifetime.Singleton, Lifetime.Scoped];

    [Theory]
    [MemberData(nameof(Shared))]
    public void DependencyOfADeferredService_OutlivesBoth(Lifetime lifetime) => Check(lifetime, "user, repo, db", services => Use(services.Get<Resource>("user")));

    [Theory]
    [MemberData(nameof(Shared))]
    public void DeferredServiceThatTheHostThenTakes_GoesFirstWithAWarning(Lifetime lifetime)
    {
        var logs = Check(lifetime, "repo, db, user", services => Assert.Same(Use(services.Get<Resource>("user")), services.Get<Resource>("repo")));

        Assert.StartsWith("The host took Resource \"repo\" after Resource \"user\"", Assert.Single(logs).Message);
    }

    [Theory]
    [MemberData(nameof(Shared))]
    public void HostDisposableThatADeferredServiceIsFirstToNeed_IsWarnedOf(Lifetime lifetime) => Assert.StartsWith(
        "Resource \"user\" invoked the host's Resource \"context\" after it was built",
        Assert.Single(DeferOnHost(lifetime, lifetime, isParameter: false)).Message);

    [Theory]
    [InlineData(Lifetime.Singleton, Lifetime.Singleton, true)]
    [InlineData(Lifetime.Scoped, Lifetime.Scoped, true)]
    [InlineData(Lifetime.Scoped, Lifetime.Singleton, false)]
    public void HostDisposableThatIsAParameterTooOrLivesLonger_OutlivesBothWithoutAWarning(Lifetime lifetime, Lifetime ofHost, bool isParameter)
    {
        Assert.Empty(DeferOnHost(lifetime, ofHost, isParameter));
        Assert.Equal("user, repo, context", $"{_log}");
    }

    [Fact]
    public void WiredLazyThatSharesADependencyWithItsUser_IsDisposedBetweenTheTwo()
    {
        using var host = Build(injector =>
        {
            injector.ProvideValue(_log);
            injector.Resource(_log, Lifetime.Scoped, "db");
            injector.ProvideScoped(i => new Resource(_log, "repo", i.Invoke<Resource>("db")));
            injector.ProvideScoped<Unit>();
        });

        for (var request = 0; request < 3; request++)
        {
            _log.Clear();
            using (var scope = host.Services.CreateScope())
            {
                _ = scope.Get<Unit>().Repo.Value;
            }

            Assert.Equal("unit, repo, db", $"{_log}");
        }
    }

    [Theory]
    [InlineData(Lifetime.Singleton, true)]
    [InlineData(Lifetime.Singleton, false)]
    [InlineData(Lifetime.Scoped, true)]
    [InlineData(Lifetime.Scoped, false)]
    public void DisposableThatTheHostsInvokesThroughTheInjector_OutlivesItOrIsWarnedOfInDevelopment(Lifetime lifetime, bool hostTakesIt)
    {
        var host = Build(
            injector => injector.Resource(_log, lifetime, "db"),
            services => services.Add(new(
                typeof(Resource), provider => new Resource(_log, "user", provider.Get<Injector>().Invoke<Resource>("db")), Enum.Parse<ServiceLifetime>($"{lifetime}"))),
            Environments.Development);
        var logs = host.Get<Logs>();

        host.UseAndDispose(lifetime, services => _ = (services.Get<Resource>(), hostTakesIt ? services.Get<Resource>("db") : null));

        Assert.Equal(hostTakesIt ? "db, user" : "user, db", $"{_log}");
        Assert.Equal(hostTakesIt ? 1 : 0, logs.Count);
        Assert.All(logs, log => Assert.StartsWith("The host came to need Resource \"db\" after it was invoked through the Injector", log.Message));
    }

    [Fact]
    public async Task DisposableAwaitedThroughTheInjectorAndThenTaken_IsNotWarnedOf()
    {
        using var host = Build(
            injector => injector.ProvideScoped((_, _) => Task.FromResult(new Resource(_log, "db"))),
            services => services.Resource(_log, Lifetime.Scoped, "context"),
            Environments.Development);
        await using var scope = host.Services.CreateAsyncScope();

        Assert.Same(await scope.Get<Injector>().InvokeAsync<Resource>(Token), scope.Get<Resource>());
        Assert.Empty(host.Get<Logs>());
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void SingletonBuiltForAScopedServiceAndThenTaken_IsNotWarnedOf(bool isDeferred)
    {
        using var host = Build(
            injector =>
            {
                injector.Resource(_log, "db");
                injector.ProvideScoped(i => new Resource(_log, "user", isDeferred ? i.Defer<Resource>("db") : new Lazy<Resource>(i.Invoke<Resource>("db"))));
            },
            services => services.Resource(_log, Lifetime.Scoped, "context"),
            Environments.Development);
        host.Get<Injector>();
        using var scope = host.Services.CreateScope();

        Assert.Same(Use(scope.Get<Resource>()), scope.Get<Resource>("db"));
        Assert.Empty(host.Get<Logs>());
    }

    [Theory]
    [MemberData(nameof(Shared))]
    public void HostsOwnProviderInvokedLate_IsNotWarnedOf(Lifetime lifetime)
    {
        var host = Build(injector => injector.Provide<Resource>(lifetime, default, i => new(_log, "user", i.Defer<IServiceScopeFactory>(), i.Defer<IServiceProvider>())));
        var logs = host.Get<Logs>();

        host.UseAndDispose(lifetime, services =>
        {
            var uses = services.Get<Resource>().Uses;
            _ = (((Lazy<IServiceScopeFactory>)uses[0]).Value, ((Lazy<IServiceProvider>)uses[1]).Value);
        });

        Assert.Empty(logs);
    }

    [Fact]
    public async Task HookInAScopeOfTheInjectors_RunsBeforeWhatItsServiceInvokedLateIsDisposedWithoutAWarning()
    {
        Lazy<Resource>? context = null;
        using var host = Build(
            injector => injector.ProvideScoped(i =>
            {
                context = i.Defer<Resource>("context");
                i.Invoke<IServiceProvider>();
                return new OnShutdown(_ => _log.Add("hook"));
            }),
            services => services.Resource(_log, Lifetime.Scoped, "context"));

        await using (var scope = host.Get<Injector>().CreateScope())
        {
            _ = (scope.Invoke<OnShutdown>(), context!.Value);
        }

        Assert.Equal("hook, context", $"{_log}");
        Assert.Empty(host.Get<Logs>());
    }

    private static Resource Use(Resource user) => ((Lazy<Resource>)user.Uses[0]).Value;

    private Logs DeferOnHost(Lifetime lifetime, Lifetime ofHost, bool isParameter)
    {
        var host = Build(
            injector =>
            {
                injector.Resource(_log, lifetime, "repo", "context");
                injector.Provide<Resource>(lifetime, "user", i => new(_log, "user", i.Defer<Resource>("repo"), isParameter ? i.Invoke<Resource>("context") : "nothing"));
            },
            services => services.Resource(_log, ofHost, "context"));
        var logs = host.Get<Logs>();
        host.UseAndDispose(lifetime, services => Use(services.Get<Resource>("user")));
        return logs;
    }

    private Logs Check(Lifetime lifetime, string expected, Action<IServiceProvider> work)
    {
        using var host = Build(injector =>
        {
            injector.Resource(_log, lifetime, "db");
            injector.Resource(_log, lifetime, "repo", "db");
            injector.Provide<Resource>(lifetime, "user", i => new(_log, "user", i.Defer<Resource>("repo")));
        });
        var logs = host.Get<Logs>();

        for (var request = 0; request < (lifetime == Lifetime.Scoped ? 3 : 1); request++)
        {
            _log.Clear();
            using (IDisposable place = lifetime == Lifetime.Scoped ? host.Services.CreateScope() : host)
            {
                work((place as IServiceScope)?.ServiceProvider ?? host.Services);
            }

            Assert.Equal(expected, $"{_log}");
        }

        return logs;
    }

    internal sealed record Unit(Log Log, [FromKeyedServices("db")] Resource Db, Lazy<Resource> Repo) : IDisposable
    {
        public void Dispose() => Log.Enqueue("unit");
    }
}
