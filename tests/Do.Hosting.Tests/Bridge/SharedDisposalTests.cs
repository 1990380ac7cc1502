namespace Do.Hosting.Tests;

/// <summary>Nothing is disposed before its users, and nothing is leaked, whoever made it and under whichever key it is taken.</summary>
public sealed class SharedDisposalTests
{
    private readonly Log _log = new();

    internal interface IStore;

    [Fact]
    public void HostServiceTakenUnderAnAlias_OutlivesItsUser()
    {
        using var host = BuildFrom(services => services.AddSingleton(_log).AddScoped<ShopDb>().AddDo(injector =>
        {
            injector.Alias<IStore, ShopDb>();
            injector.ProvideScoped<Unit>();
        }));

        for (var request = 0; request < 3; request++)
        {
            _log.Clear();
            using (var scope = host.Services.CreateScope())
            {
                Assert.Same(scope.Get<Unit>().Store, scope.Get<IStore>());
            }

            Assert.Equal(["unit", "db"], _log.Distinct());
        }
    }

    [Fact]
    public void DisposableTransientTwoStepsBelowAHostSingleton_IsDisposedOnce()
    {
        using var host = Build(
            injector =>
            {
                injector.ProvideTransient(_ => new Resource(_log, "file"));
                injector.ProvideTransient(i => new Box(i.Invoke<Resource>()));
            },
            services => services.AddKeyedSingleton("top", (provider, _) => new Box(provider.Get<Box>())));

        using (var scope = host.Services.CreateScope())
        {
            scope.Get<Box>("top");
        }

        Assert.Empty(_log);
        host.Dispose();
        Assert.Equal("file", _log.ToString());
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void ScopedProviderThatPicksOneOfTheHostsSingletons_LeavesItAlone(bool hostTakesAUser)
    {
        using var host = Build(
            injector =>
            {
                injector.ProvideScoped("picked", i => i.Invoke<IEnumerable<Resource>>().First());
                injector.ProvideScoped(i => new Box(i.Invoke<Resource>("picked")));
            },
            services => services.AddSingleton(_ => new Resource(_log, "a")).AddSingleton(_ => new Resource(_log, "b")));

        for (var request = 0; request < 3; request++)
        {
            using var scope = host.Services.CreateScope();
            var picked = hostTakesAUser ? scope.Get<Box>().Items[0] : scope.Get<Injector>().Invoke<Resource>("picked");
            Assert.Same(host.Services.GetServices<Resource>().First(), picked);
        }

        Assert.Empty(_log);
        host.Dispose();
        Assert.Equal("b, a", _log.ToString());
    }

    internal sealed class ShopDb(Log log) : IStore, IDisposable
    {
        public void Dispose() => log.Enqueue("db");
    }

    internal sealed record Unit(IStore Store, Log Log) : IDisposable
    {
        public void Dispose() => Log.Enqueue("unit");
    }
}
