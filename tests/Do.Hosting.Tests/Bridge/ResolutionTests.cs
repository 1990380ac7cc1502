using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;

namespace Do.Hosting.Tests;

public sealed class ResolutionTests
{
    [Fact]
    public void Lifetimes_AreTheSameThroughTheHost()
    {
        using var host = Build(injector =>
        {
            injector.Provide<Db>("singleton", _ => new());
            injector.ProvideScoped<Db>("scoped", _ => new());
            injector.ProvideTransient<Db>("transient", _ => new());
        });
        using var first = host.Services.CreateScope();
        using var second = host.Services.CreateScope();

        Assert.Same(first.Get<Db>("singleton"), second.Get<Db>("singleton"));
        Assert.Same(first.Get<Db>("scoped"), first.Get<Injector>().Invoke<Db>("scoped"));
        Assert.NotSame(first.Get<Db>("scoped"), second.Get<Db>("scoped"));
        Assert.NotSame(first.Get<Db>("transient"), first.Get<Db>("transient"));
        Assert.Null(host.Services.GetService<Db>());
    }

    [Fact]
    public void StructsEnumNamesAliasesAndDecorators_ReachTheHost()
    {
        using var host = Build(injector =>
        {
            injector.Alias<IClock, Clock>();
            injector.Provide(_ => new Clock());
            injector.Provide(Key<Port>.Named(DayOfWeek.Friday), _ => new(80));
            injector.Decorate(Key<Port>.Named(DayOfWeek.Friday), (_, port) => new(port.Number + 1));
        });

        Assert.Equal(new(81), host.Get<Port>(DayOfWeek.Friday));
        Assert.Same(host.Get<Clock>(), host.Get<IClock>());
    }

    [Fact]
    public void WhatModulesHide_IsNotReachedThroughTheHost()
    {
        using var host = Build(injector =>
        {
            injector.Use("db", module =>
            {
                module.Provide(_ => new Db());
                module.Provide(_ => new Clock()).Private();
            });
            injector.Use("repo", module => module.Provide(i => new Repo(i.Invoke<Db>())));
        });

        Assert.Null(host.Services.GetService<Clock>());
        Assert.Contains("does not import", Assert.Throws<ServiceNotFoundException>(() => host.Get<Repo>()).Message);
    }

    [Fact]
    public void Providers_InvokeTheHostsServices()
    {
        using var host = Build(
            injector => injector.ProvideScoped(i => new Box(i.Invoke<ILogger<Db>>(), i.Invoke<IOptions<HostOptions>>(), i.Invoke<Db>(), i.Invoke<Db>("replica"))),
            services => services.AddScoped<Db>().AddKeyedSingleton<Db>("replica"));
        using var scope = host.Services.CreateScope();

        Assert.Equal([host.Get<ILogger<Db>>(), host.Get<IOptions<HostOptions>>(), scope.Get<Db>(), host.Get<Db>("replica")], scope.Get<Box>().Items);
    }

    [Fact]
    public void KeyThatBothHave_ComesFromTheLastAndOneThatNeitherHasIsMissing()
    {
        using var host = Build(injector => injector.Provide<IClock>(_ => new Clock()), services => services.AddSingleton<IClock, FakeClock>().AddSingleton<Db>());
        var injector = host.Get<Injector>();

        Assert.IsType<FakeClock>(injector.Invoke<IClock>());
        Assert.True(injector.Has<Db>());
        Assert.False(injector.Has<Db>("replica"));
        Assert.False(injector.TryInvoke<Repo>(out _));
        Assert.Throws<ServiceNotFoundException>(() => injector.Invoke<Db>("replica"));
    }

    [Fact]
    public void SingletonThatInvokesAScopedHostService_IsAMismatchWithoutTheHostsValidationToo()
    {
        using var provider = new ServiceCollection().AddScoped<Db>().AddDo(injector => injector.Provide(i => new Repo(i.Invoke<Db>()))).BuildServiceProvider();
        using var scope = provider.CreateScope();

        Assert.Equal(["Repo", "Db"], Assert.Throws<LifetimeMismatchException>(() => scope.Get<Repo>()).Path);
    }

    [Fact]
    public void HostSingletonThatTakesAScopedService_FailsTheHostsValidation()
    {
        var error = Assert.Throws<AggregateException>(() => Build(injector => injector.ProvideScoped(_ => new Db()), services => services.AddSingleton<Repo>()));

        Assert.Contains("Cannot consume scoped service", error.Message);
    }

    [Fact]
    public void InjectedInjector_IsTheScopeOrTheRootForASingleton()
    {
        Injector? root = null;
        using var host = Build(injector => root = injector, services => services.AddSingleton(provider => new Box(provider.Get<Injector>())));
        using var first = host.Services.CreateScope();
        using var second = host.Services.CreateScope();

        Assert.Same(root, first.Get<Box>().Items[0]);
        Assert.Same(first.Get<Injector>(), first.Get<Injector>());
        Assert.Distinct([root, first.Get<Injector>(), second.Get<Injector>()]);
    }

    [Fact]
    public void Placeholder_ReachesTheHostOnceTheScopeSuppliesIt()
    {
        using var host = Build(injector => injector.ProvidePlaceholder<Db>(), services => services.AddScoped<Repo>());
        using var scope = host.Services.CreateScope();
        var db = new Db();

        Assert.Contains("placeholder", Assert.Throws<ServiceNotFoundException>(() => scope.Get<Repo>()).Message);
        scope.Get<Injector>().ProvideValue(db);
        Assert.Same(db, scope.Get<Repo>().Db);
    }

    [Fact]
    public void ScopeOpenedByDo_GetsAHostScopeThatLeadsBackToIt()
    {
        using var host = Build(injector => injector.ProvideScoped(_ => new Db()), services => services.AddScoped<Repo>());
        using var first = host.Get<Injector>().CreateScope();
        using var second = host.Get<Injector>().CreateScope();

        Assert.Same(first.Invoke<Db>(), first.Invoke<Repo>().Db);
        Assert.Same(first.Invoke<Repo>(), first.Invoke<Repo>());
        Assert.NotSame(first.Invoke<Repo>(), second.Invoke<Repo>());
    }

    [Fact]
    public void FailedBuild_ReachesTheHostsCallerAndIsTriedAgain()
    {
        var attempts = 0;
        using var host = Build(injector => injector.Provide(_ => ++attempts == 1 ? throw new IOException("down") : new Db()));

        Assert.IsType<IOException>(Assert.Throws<ProviderException>(() => host.Get<Db>()).InnerException);
        Assert.Same(host.Get<Db>(), host.Get<Injector>().Invoke<Db>());
    }

    [Fact]
    public void ScopesThatTakeTurnsOnOneThread_EachKeepTheirOwn()
    {
        static void Register(Injector injector)
        {
            injector.ProvideScoped(_ => new Db());
            injector.ProvideTransient<object>(i => i.Invoke<Db>());
        }

        using IHost first = Build(Register), second = Build(Register);
        using var lasting = first.Services.CreateScope();
        HashSet<object> seen = [lasting.Get<Db>()];

        // Enough for a closed scope's place in its parent to be given out again.
        for (var i = 0; i < 100; i++)
        {
            using var scope = (i % 3 == 0 ? first : second).Services.CreateScope();
            Assert.True(seen.Add(scope.Get<object>()));
            Assert.Same(scope.Get<Db>(), scope.Get<object>());
            Assert.Same(lasting.Get<Db>(), lasting.Get<object>());
        }
    }

    [Fact]
    public void EndedHostScope_LeavesNothingBehind()
    {
        using var host = Build(injector => injector.Resource(new Log(), Lifetime.Scoped, "db"));
        WeakReference Request()
        {
            using var scope = host.Services.CreateScope();
            return new(scope.Get<Resource>("db"));
        }

        Request();

        Assert.True(IsCollected(Request()));
    }
}
