namespace Do.Hosting.Tests;

public sealed class RegistrationTests
{
    private readonly Log _log = new();

    [Fact]
    public void SeveralAddDo_ShareOneInjector()
    {
        using var host = Build(injector => injector.Provide(i => new Repo(i.Invoke<Db>())), services => services.AddDo(injector => injector.Provide(_ => new Db())));

        Assert.Same(host.Get<Db>(), host.Get<Repo>().Db);
        Assert.Same(host.Get<Repo>(), host.Get<Injector>().Invoke<Repo>());
    }

    [Fact]
    public void ConfigureDo_RunsOnceAfterEveryAddDoAndBothContainersSeeTheFake()
    {
        var fake = new FakeClock();
        using var host = Build(_ => _log.Enqueue("first"), services =>
        {
            services.ConfigureDo(injector =>
            {
                _log.Enqueue("configure");
                injector.OverrideValue<IClock>(fake);
            });
            services.AddDo(injector =>
            {
                _log.Enqueue("second");
                injector.Provide<IClock>(_ => throw new InvalidOperationException("The real provider ran.")).Eager();
            });
        });

        Assert.Same(fake, host.Get<IClock>());
        Assert.Same(fake, host.Get<Injector>().Invoke<IClock>());
        Assert.Equal("first, second, configure", $"{_log}");
    }

    [Theory]
    [InlineData(Lifetime.Singleton)]
    [InlineData(Lifetime.Scoped)]
    public void ConfigureDo_LeavesDisposableValuesAndFakesUndisposed(Lifetime lifetime)
    {
        var fake = new Resource(_log, "fake");
        var host = Build(
            injector =>
            {
                injector.ProvideValue("kept", new Resource(_log, "kept"));
                injector.ProvideValue("lent", new Resource(_log, "lent")).Borrowed();
                injector.Resource(_log, lifetime, "built");
            },
            services => services.ConfigureDo(injector => _ = (injector.OverrideValue("lent", fake), injector.OverrideValue("built", fake))));

        host.UseAndDispose(lifetime, services =>
        {
            services.Get<Resource>("kept");
            Assert.Equal([fake, fake], [services.Get<Resource>("lent"), services.Get<Resource>("built")]);
        });

        Assert.Empty(_log);
    }

    [Fact]
    public void KeyFirstRegisteredInConfigureDo_ReachesTheHostAndPassesItsValidation()
    {
        using var host = Build(_ => { }, services => services.AddSingleton<Repo>().ConfigureDo(injector => injector.Provide(_ => new Db())));

        Assert.Same(host.Get<Injector>().Invoke<Db>(), host.Get<Repo>().Db);
    }

    [Fact]
    public void ConfigureDoOnAHostBuilder_ReplacesADisposableValueWithADisposableFake()
    {
        var fake = new Resource(_log, "fake");
        using var host = new HostBuilder()
            .ConfigureServices(services => services.AddDo(injector => injector.ProvideValue(new Resource(_log, "real"))).ConfigureDo(injector => injector.OverrideValue(fake)))
            .Build();

        Assert.Same(fake, host.Get<Resource>());
    }

    [Fact]
    public void ConfigureDoOfABorrowedDisposableValueOnAHostBuilder_SaysWhereToDoIt()
    {
        var builder = new HostBuilder().ConfigureServices(services => services
            .AddDo(injector => injector.ProvideValue(new Resource(_log, "real")).Borrowed())
            .ConfigureDo(injector => injector.OverrideValue(new Resource(_log, "fake"))));

        Assert.Contains("Make the change in a last AddDo", Assert.Throws<InjectorException>(builder.Build).Message);
    }

    [Fact]
    public void OverrideInALaterAddDo_GivesTheHostADisposableFakeThatItDoesNotDispose()
    {
        var fake = new Resource(_log, "fake");
        using (var host = Build(injector => injector.Resource(_log, "db"), services => services.AddDo(injector => injector.OverrideValue("db", fake))))
        {
            Assert.Same(fake, host.Get<Resource>("db"));
        }

        Assert.Empty(_log);
    }

    [Fact]
    public void OptionsInALaterAddDo_AreRefused()
    {
        var services = new ServiceCollection().AddDo(_ => { });

        Assert.Contains("first AddDo", Assert.Throws<InjectorException>(() => services.AddDo(new InjectorOptions(), _ => { })).Message);
    }

    [Fact]
    public void SecondProviderOfOneCollection_HasItsOwnInstances()
    {
        var services = new ServiceCollection().AddDo(injector => injector.Provide(_ => new Db()));
        using var first = services.BuildServiceProvider();
        using var second = services.BuildServiceProvider();

        var db = first.Get<Db>();

        Assert.NotSame(db, second.Get<Db>());
        Assert.Same(second.Get<Db>(), second.Get<Injector>().Invoke<Db>());
        Assert.Same(db, first.Get<Injector>().Invoke<Db>());
    }

    [Fact]
    public async Task ChangesOnABuiltHost_AreRefusedAndChangeNothing()
    {
        IDisposable? handle = null;
        using var host = Build(
            injector => injector.Use("clocks", module => module.Provide<IClock>(_ => new Clock())),
            services => services.ConfigureDo(injector => handle = injector.Override<IClock>(_ => new FakeClock())));
        var (injector, clock) = (host.Get<Injector>(), host.Get<IClock>());

        Assert.Contains("ConfigureDo", Assert.Throws<InjectorException>(() => injector.OverrideValue<IClock>(new Clock())).Message);
        Assert.Throws<InjectorException>(() => injector.Decorate<IClock>((_, _) => new Clock()));
        Assert.Throws<InjectorException>(() => injector.ReplaceModule(new DelegateModule("clocks", _ => { })));
        Assert.Throws<InjectorException>(handle!.Dispose);
        await Assert.ThrowsAsync<InjectorException>(() => injector.ShutdownAsync<IClock>(Token));
        Assert.Same(clock, injector.Invoke<IClock>());
    }

    [Fact]
    public void OverrideInAHostScope_WorksUntilTheHostHasTakenFromIt()
    {
        using var host = Build(injector =>
        {
            injector.ProvideScoped<IClock>(_ => new Clock());
            injector.Provide(_ => new Db());
        });
        using var scope = host.Services.CreateScope();
        var injector = scope.Get<Injector>();

        Assert.Contains("shares a singleton", Assert.Throws<InjectorException>(() => injector.OverrideValue(new Db())).Message);
        injector.Override<IClock>(_ => new FakeClock());
        Assert.IsType<FakeClock>(scope.Get<IClock>());
        Assert.Contains("has taken services", Assert.Throws<InjectorException>(() => injector.Override<IClock>(_ => new Clock())).Message);
    }

    [Fact]
    public void CloneOfAHostedInjector_TakesOverridesAndStillReachesTheHost()
    {
        using var host = Build(
            injector =>
            {
                injector.Provide<IClock>(_ => new Clock());
                injector.ProvideScoped(i => new Box(i.Invoke<IClock>(), i.Invoke<Resource>("context")));
            },
            services => services.Resource(_log, Lifetime.Scoped, "context"));

        using (var clone = host.Get<Injector>().Clone())
        {
            clone.Override<IClock>(_ => new FakeClock());
            Assert.IsType<FakeClock>(clone.CreateScope().Invoke<Box>().Items[0]);
        }

        Assert.Equal("context", $"{_log}");
        Assert.IsType<Clock>(host.Get<IClock>());
    }
}
