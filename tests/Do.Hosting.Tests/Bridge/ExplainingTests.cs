namespace Do.Hosting.Tests;

/// <summary>What the graph, errors and warnings say of the host's side.</summary>
public sealed class ExplainingTests
{
    private readonly Log _log = [];

    [Fact]
    public void Graph_ShowsTheHostsServicesThatDosDependOn()
    {
        using var host = Build(
            injector =>
            {
                injector.ProvideScoped<Repo>();
                injector.Provide<Box>(Lifetime.Singleton, default, i => new(i.Invoke<Resource>("bus")));
            },
            services => services.AddScoped<Db>().AddSingleton<Clock>().Resource(_log, Lifetime.Singleton, "bus"));

        Assert.Equal(["Repo -> Scoped Db"], HostEdges(host));
        host.Get<Box>();
        Assert.Equal(["Repo -> Scoped Db", "Box -> Singleton Resource \"bus\""], HostEdges(host));
        Assert.Equal(4, host.Get<Injector>().Explain().Services.Count);
    }

    [Fact]
    public void Graph_ShowsTheHostsServiceBehindADecorator_AndOneThatTookAKey()
    {
        using var host = BuildFrom(services => services.AddSingleton<IClock, Clock>()
            .AddDo(injector =>
            {
                injector.Decorate<IClock>((_, _) => new FakeClock());
                injector.Provide<Db>();
                injector.Provide<Repo>();
            })
            .AddSingleton<Db>());

        Assert.Equal(["IClock -> Singleton IClock (of the host)", "Repo -> Singleton Db (of the host)"], HostEdges(host));
    }

    [Fact]
    public void MisspeltKeyOfTheHost_ListsTheHostsKeys()
    {
        using var host = Build(
            injector => injector.Provide<Db>("archive"),
            services => services.AddKeyedSingleton<Db>("primary").AddKeyedSingleton<Db>("replica"));

        var message = Assert.Throws<ServiceNotFoundException>(() => host.Get<Injector>().Invoke<Db>("replca")).Message;

        Assert.Contains("Db is registered under: \"archive\".", message);
        Assert.Contains("The host has Db under: \"primary\", \"replica\".", message);
    }

    [Fact]
    public void HookThatRanLate_IsWarnedOfOnce_AndNotWhereTheAdviceIsFollowed()
    {
        using var host = Build(injector => injector.ProvideScoped<Everything>(), services => services.AddSingleton(_log));
        using (var scope = host.Services.CreateScope())
        {
            scope.Get<Everything>();
            scope.Get<Injector>().Dispose();
        }

        Assert.Equal("shutdown", _log.First());
        Assert.Empty(host.Get<Logs>());

        for (var request = 0; request < 3; request++)
        {
            using var scope = host.Services.CreateScope();
            scope.Get<Everything>();
        }

        Assert.StartsWith("The host disposed Everything before its shutdown hook", Assert.Single(host.Get<Logs>()).Message);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void ForwardingKeyTakenAfterAUser_IsWarnedOfOnce_AndAnAliasKeepsTheOrder(bool isAlias)
    {
        using var host = Build(injector =>
        {
            injector.Resource(_log, Lifetime.Scoped, "db");
            injector.Resource(_log, Lifetime.Scoped, "repo", "db");
            _ = isAlias ? injector.Alias<IDisposable, Resource>(target: "db") : injector.Provide<IDisposable>(Lifetime.Scoped, default, i => i.Invoke<Resource>("db"));
        });

        for (var request = 0; request < 3; request++)
        {
            using var scope = host.Services.CreateScope();
            scope.Get<Resource>("repo");
            scope.Get<IDisposable>();
        }

        if (isAlias)
        {
            Assert.Empty(host.Get<Logs>());
            Assert.Equal("repo", _log.First());
        }
        else
        {
            Assert.StartsWith("The host took IDisposable after Resource \"repo\" was built on it", Assert.Single(host.Get<Logs>()).Message);
        }
    }

    private static IEnumerable<string> HostEdges(IHost host) =>
        from service in host.Get<Injector>().Explain().Services
        from used in service.Dependencies
        where used.IsFromHost
        select $"{service} -> {used.Lifetime} {used}";
}
