namespace Do.Hosting.Tests;

public sealed class ThreadingTests
{
    private readonly Log _log = new();

    public static MatrixTheoryData<Lifetime, bool, string> Loops => new(Enum.GetValues<Lifetime>(), [false, true], ["do", "host"]);

    [Theory]
    [MemberData(nameof(Loops))]
    public async Task CycleThroughBothContainers_IsAnErrorThatNamesBoth(Lifetime lifetime, bool isAsync, string entry)
    {
        using var host = Build(
            injector => _ = !isAsync ? injector.Resource(_log, lifetime, "do", "host") : injector.Provide<Resource>(lifetime, "do", async (i, _) =>
            {
                await Task.Yield();
                return new(_log, "do", i.Invoke<Resource>("host"));
            }),
            services => services.Resource(_log, lifetime, "host", "do"));
        using var scope = host.Services.CreateScope();

        var error = await Assert.ThrowsAsync<CircularDependencyException>(() => OnThread(() => scope.Get<Resource>(entry)));

        Assert.Equal(["Resource \"do\"", "Resource \"host\"", "Resource \"do\""], error.Path);
    }

    [Theory]
    [InlineData(Lifetime.Singleton, false)]
    [InlineData(Lifetime.Singleton, true)]
    [InlineData(Lifetime.Scoped, false)]
    [InlineData(Lifetime.Scoped, true)]
    public async Task CycleEnteredFromBothEndsAtOnce_FailsBothThreads(Lifetime lifetime, bool hasTransient)
    {
        var (inDo, inHost) = (new Pause(), new Pause());
        using var host = Build(
            injector =>
            {
                injector.ProvideTransient("transient", i => i.Invoke<Repo>());
                injector.Provide<Repo>(lifetime, default, i =>
                {
                    inDo.Wait();
                    return i.Invoke<Api>().Repo;
                });
            },
            services => services.Add(new(
                typeof(Api),
                provider =>
                {
                    inHost.Wait();
                    return new Api(provider.Get<Repo>(hasTransient ? "transient" : null));
                },
                Enum.Parse<ServiceLifetime>($"{lifetime}"))));
        using var scope = host.Services.CreateScope();
        var injector = scope.Get<Injector>();
        host.Get<HostBridge>().Patience = TimeSpan.FromSeconds(1);

        Task[] threads = [OnThread(injector.Invoke<Repo>), OnThread(() => scope.Get<Api>())];
        await Task.WhenAll(inDo.Reached, inHost.Reached);
        inDo.Release();
        inHost.Release();

        foreach (var thread in threads)
        {
            await Assert.ThrowsAnyAsync<InjectorException>(() => thread);
        }
    }

    [Theory]
    [InlineData(Lifetime.Singleton)]
    [InlineData(Lifetime.Scoped)]
    public async Task ProviderThatWaitsForAWorker_LetsItInvokeFromBothContainers(Lifetime lifetime)
    {
        using (var host = Build(
            injector =>
            {
                injector.Resource(_log, lifetime, "db");
                injector.Provide<Resource>(lifetime, "repo", i => new(_log, "repo", OnThread(() => new Box(i.Invoke<Resource>("db"), i.Invoke<Resource>("context"))).Result));
            },
            services => services.Resource(_log, lifetime, "context")))
        {
            for (var request = 0; request < 3; request++)
            {
                using var scope = host.Services.CreateScope();
                var repo = await OnThread(() => scope.Get<Resource>("repo"));
                Assert.Equal([scope.Get<Resource>("db"), scope.Get<Resource>("context")], ((Box)repo.Uses[0]).Items);
            }
        }

        Assert.Equal(lifetime == Lifetime.Singleton ? 1 : 3, _log.Count / 3.0);
        Assert.All(_log.Chunk(3), request => Assert.Equal("repo", request[0]));
    }

    [Fact]
    public async Task RequestBehindASlowHostSingleton_WaitsForIt()
    {
        var slow = new Pause();
        using var host = Build(
            injector =>
            {
                injector.Provide(i => new Repo(i.Invoke<Db>()));
                injector.ProvideScoped(i => new Api(i.Invoke<Repo>()));
            },
            services => services.AddSingleton(_ =>
            {
                slow.Wait();
                return new Db();
            }));
        using var scope = host.Services.CreateScope();
        var building = OnThread(host.Get<Injector>().Invoke<Repo>);
        await slow.Reached;
        var request = OnThread(() => scope.Get<Api>());

        var direct = OnThread(() => host.Get<Repo>());
        slow.Release();
        Assert.Same(await building, (await request).Repo);
        Assert.Same(await building, await direct);
    }

    [Fact]
    public async Task WorkerThatFirstAppearsOnALaterBuild_ReachesTheHost()
    {
        var builds = 0;
        using var host = Build(
            injector => injector.ProvideScoped(i => new Repo(++builds == 1 ? i.Invoke<Db>() : OnThread(i.Invoke<Db>).Result)),
            services => services.AddScoped<Db>());
        async Task RequestAsync()
        {
            using var scope = host.Services.CreateScope();
            Assert.Same((await OnThread(() => scope.Get<Repo>())).Db, scope.Get<Db>());
        }

        await RequestAsync();
        await RequestAsync();
        await RequestAsync();
    }

    [Fact]
    public async Task AsyncScopedService_ReachesTheHostAndInvokesItsScopedServicesAfterAnAwait()
    {
        using var host = Build(
            injector => injector.ProvideScoped<Resource>("repo", async (i, _) =>
            {
                await Task.Yield();
                return new(_log, "repo", i.Invoke<Resource>("context"));
            }),
            services => services.Resource(_log, Lifetime.Scoped, "context"));

        for (var request = 0; request < 2; request++)
        {
            using var scope = host.Services.CreateScope();
            Assert.Same((await OnThread(() => scope.Get<Resource>("repo"))).Uses[0], scope.Get<Resource>("context"));
        }

        Assert.Equal("repo, context, repo, context", $"{_log}");
    }

    [Fact]
    public async Task ProviderThatHasWorkedBefore_RunsOnTheThreadThatAsks()
    {
        using var host = Build(injector => injector.ProvideScoped(_ => Thread.CurrentThread));
        bool Request()
        {
            using var scope = host.Services.CreateScope();
            return scope.Get<Thread>() == Thread.CurrentThread;
        }

        await OnThread(Request);

        Assert.True(await OnThread(Request));
    }

    [Fact]
    public async Task ThreadsRacingThroughBothContainers_BuildEachSingletonOnceAndKeepTheOrder()
    {
        for (var round = 0; round < 50; round++)
        {
            var log = new Log();
            using (var host = Build(
                injector => _ = (injector.Resource(log, "db"), injector.Resource(log, "repo", "db"), injector.Resource(log, "api", "cache")),
                services => services.Resource(log, Lifetime.Singleton, "cache", "repo")))
            {
                var injector = host.Get<Injector>();
                string[] names = ["db", "repo", "cache", "api"];
                using var barrier = new Barrier(2 * names.Length);
                await Task.WhenAll(Enumerable.Range(0, barrier.ParticipantCount).Select(i => OnThread(() =>
                {
                    barrier.SignalAndWait(Token);
                    return i % 2 == 0 ? host.Get<Resource>(names[i / 2]) : injector.Invoke<Resource>(names[i / 2]);
                })));
            }

            Assert.Equal("api, cache, repo, db", $"{log}");
        }
    }
}
