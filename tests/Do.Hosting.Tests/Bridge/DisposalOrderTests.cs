namespace Do.Hosting.Tests;

public sealed class DisposalOrderTests
{
    private readonly Log _log = new();

    public static MatrixTheoryData<Lifetime, bool, string> Requests => new([Lifetime.Singleton, Lifetime.Scoped], [true, false], ["", "db", "repo", "repo db", "db repo"]);

    public static TheoryData<Lifetime> Shared => [Lifetime.Singleton, Lifetime.Scoped];

    [Theory]
    [MemberData(nameof(Requests))]
    public void RepoOnDb_IsDisposedFirstAndOnceWhateverTheHostAsksFor(Lifetime lifetime, bool isBuiltByDo, string requests)
    {
        var names = requests.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        var host = Build(injector =>
        {
            injector.Resource(_log, lifetime, "db");
            injector.Resource(_log, lifetime, "repo", "db");
        });

        host.UseAndDispose(lifetime, services =>
        {
            if (isBuiltByDo)
            {
                services.Get<Injector>().Invoke<Resource>("repo");
            }

            Array.ForEach(names, name => services.Get<Resource>(name));
            services.Get<Injector>().Invoke<Resource>("repo");
        });

        Assert.Equal("repo, db", $"{_log}");
    }

    [Fact]
    public void RandomGraphsOverBothContainers_DisposeEachOnceAndBeforeItsDependencies()
    {
        for (var seed = 0; seed < 300; seed++)
        {
            var random = new Random(seed);
            var log = new Log();
            var lifetimes = Enumerable.Range(0, 8).Select(i => i < 3 ? Lifetime.Singleton : Lifetime.Scoped).ToArray();
            var uses = lifetimes.Select((_, i) => Enumerable.Range(0, i).Where(_ => random.Next(3) == 0).Select(used => $"{used}").ToArray()).ToArray();
            var byHost = Enumerable.Range(0, 8).ToLookup(_ => random.Next(3) == 0);
            var host = Build(
                injector => byHost[false].ToList().ForEach(i => injector.Resource(log, lifetimes[i], $"{i}", uses[i])),
                services => byHost[true].ToList().ForEach(i => services.Resource(log, lifetimes[i], $"{i}", uses[i])));

            host.UseAndDispose(Lifetime.Scoped, services =>
            {
                foreach (var name in Enumerable.Range(0, 16).OrderBy(_ => random.Next()).Select(i => $"{i / 2}"))
                {
                    _ = random.Next(2) == 0 ? services.Get<Resource>(name) : services.Get<Injector>().Invoke<Resource>(name);
                }
            });

            var order = log.ToList();
            Assert.Equal(["0", "1", "2", "3", "4", "5", "6", "7"], order.Order());
            Assert.All(Enumerable.Range(0, 8), i => Assert.True(uses[i].All(used => order.IndexOf($"{i}") < order.IndexOf(used)), $"Seed {seed}: {log}"));
        }
    }

    [Theory]
    [MemberData(nameof(Shared))]
    public void HostServiceThatHoldsDbThroughAPlainService_IsDisposedBeforeIt(Lifetime lifetime)
    {
        var host = Build(
            injector =>
            {
                injector.Resource(_log, lifetime, "db");
                injector.ProvideTransient(i => new Box(i.Invoke<Resource>("db")));
            },
            services => services.Add(new(typeof(Resource), provider => new Resource(_log, "user", provider.Get<Box>()), Enum.Parse<ServiceLifetime>($"{lifetime}"))));

        host.UseAndDispose(lifetime, services => _ = (services.Get<Resource>(), services.Get<Resource>("db")));

        Assert.Equal("user, db", $"{_log}");
    }

    [Theory]
    [MemberData(nameof(Shared))]
    public void PrivateDecoratedAndTransientServices_KeepTheirPlacesAmongTheHosts(Lifetime lifetime)
    {
        var host = Build(
            injector => injector.Use("module", module =>
            {
                module.Resource(_log, Lifetime.Transient, "transient", "context");
                module.Resource(_log, lifetime, "private", "transient").Private();
                module.Resource(_log, lifetime, "inner", "private");
                module.Decorate<Resource>("inner", (_, inner) => new(_log, "outer", inner));
            }),
            services =>
            {
                services.Resource(_log, lifetime, "context");
                services.Resource(_log, lifetime, "user", "inner");
            });

        host.UseAndDispose(lifetime, services => services.Get<Resource>("user"));

        Assert.Equal("user, outer, inner, private, transient, context", $"{_log}");
    }

    [Theory]
    [MemberData(nameof(Shared))]
    public void DeferredDependency_OutlivesItsUser(Lifetime lifetime)
    {
        var host = Build(injector =>
        {
            injector.Resource(_log, lifetime, "late");
            injector.Provide<Resource>(lifetime, "user", i => new(_log, "user", i.Defer<Resource>("late")));
        });

        host.UseAndDispose(lifetime, services => _ = ((Lazy<Resource>)services.Get<Resource>("user").Uses[0]).Value);

        Assert.Equal("user, late", $"{_log}");
    }

    [Theory]
    [MemberData(nameof(Shared))]
    public void Hook_RunsWhileItsDependenciesInBothContainersAreOpen(Lifetime lifetime)
    {
        var host = Build(
            injector =>
            {
                injector.Resource(_log, lifetime, "db", "context").WithShutdown((_, _) => new(_log.Add("db hook")));
                injector.Provide<Box>(lifetime, default, i => new(i.Invoke<Resource>("db")));
            },
            services => services.Resource(_log, lifetime, "context"));

        host.UseAndDispose(lifetime, services => services.Get<Box>());

        Assert.Equal("db hook, db, context", $"{_log}");
    }

    [Fact]
    public async Task ScopedServiceWithHookAndDisposeTakenByTheHost_GetsEachOnceAndAWarning()
    {
        using var host = Build(injector => injector.ProvideScoped(_ => new Everything(_log)));

        await using (var scope = host.Services.CreateAsyncScope())
        {
            scope.Get<Everything>();
        }

        Assert.Equal(["disposeAsync", "shutdown"], _log.Order());
        Assert.Contains("disposed Everything before its shutdown hook", Assert.Single(host.Get<Logs>()).Message);
    }

    [Fact]
    public void DependenciesOfAFailedRequest_KeepTheirOrder()
    {
        var host = Build(
            injector =>
            {
                injector.Resource(_log, Lifetime.Scoped, "repo", "context");
                injector.ProvideScoped<Api>(i => throw new IOException($"{i.Invoke<Resource>("repo")}"));
            },
            services => services.Resource(_log, Lifetime.Scoped, "context"));

        host.UseAndDispose(Lifetime.Scoped, services => Assert.Throws<ProviderException>(() => services.Get<Api>()));

        Assert.Equal("repo, context", $"{_log}");
    }

    [Fact]
    public void ScopeOpenedByDo_DisposesBothSidesInOrder()
    {
        using var host = Build(
            injector =>
            {
                injector.Resource(_log, Lifetime.Scoped, "db");
                injector.Resource(_log, Lifetime.Scoped, "repo", "db");
                injector.Resource(_log, Lifetime.Scoped, "api", "context");
            },
            services => services.Resource(_log, Lifetime.Scoped, "context", "db", "repo"));

        using (var scope = host.Get<Injector>().CreateScope())
        {
            scope.Invoke<Resource>("repo");
            scope.Invoke<Resource>("api");
        }

        Assert.Equal("api, context, repo, db", $"{_log}");
    }

    [Fact]
    public async Task ScopeStillOpenAtStop_IsDisposedBeforeTheSingletons()
    {
        var host = Build(injector =>
        {
            injector.Resource(_log, "db");
            injector.Resource(_log, Lifetime.Scoped, "repo", "db");
        });
        await host.StartAsync(Token).Guarded();
        var scope = host.Services.CreateScope();
        scope.Get<Resource>("repo");

        await host.StopAsync(Token).Guarded();
        host.Dispose();
        scope.Dispose();

        Assert.Equal("repo, db", $"{_log}");
    }

    [Fact]
    public void FailingDisposeInAHostScope_IsLoggedAndTheRestAreDisposed()
    {
        using var host = Build(
            injector => injector.ProvideTransient(i => i.Invoke<Resource>("context") is null ? null! : new OnDispose(() => throw new IOException())),
            services => services.Resource(_log, Lifetime.Scoped, "context"));

        using (var scope = host.Services.CreateScope())
        {
            scope.Get<Injector>().Invoke<OnDispose>();
        }

        Assert.Equal("context", $"{_log}");
        Assert.IsType<IOException>(Assert.Single(host.Get<Logs>()).Error);
    }

    [Fact]
    public void FailingDisposeInAScopeOpenedByDo_IsThrownAfterTheRest()
    {
        using var host = Build(
            injector => injector.ProvideScoped(i => i.Invoke<Resource>("context") is null ? null! : new OnDispose(() => throw new IOException())),
            services => services.Resource(_log, Lifetime.Scoped, "context"));
        var scope = host.Get<Injector>().CreateScope();
        scope.Invoke<OnDispose>();

        Assert.Throws<IOException>(scope.Dispose);
        Assert.Equal("context", $"{_log}");
    }

    [Fact]
    public void AsyncOnlyDisposable_IsDisposedByASynchronousHostScope()
    {
        var host = Build(injector => injector.ProvideScoped(_ => new OnDisposeAsync(async () =>
        {
            await Task.Yield();
            _log.Enqueue("disposed");
        })));

        host.UseAndDispose(Lifetime.Scoped, services => services.Get<Injector>().Invoke<OnDisposeAsync>());

        Assert.Equal("disposed", $"{_log}");
    }
}
