namespace Do.Tests;

public class OverrideTests
{
    private readonly Injector _injector = Chain();
    private readonly Log _log = [];

    [Fact]
    public void WhatWasBuiltOnIt_IsRebuilt_AndNothingElse()
    {
        _injector.Provide(_ => new Clock());
        var (db, clock, api) = (_injector.Invoke<Db>(), _injector.Invoke<Clock>(), _injector.Invoke<Api>());
        var fake = new Repo(new Db());

        _injector.OverrideValue(fake);

        Assert.Same(fake, _injector.Invoke<Api>().Repo);
        Assert.NotSame(api, _injector.Invoke<Api>());
        Assert.Same(db, _injector.Invoke<Db>());
        Assert.Same(clock, _injector.Invoke<Clock>());
    }

    [Theory]
    [InlineData(Lifetime.Singleton, Lifetime.Singleton)]
    [InlineData(Lifetime.Singleton, Lifetime.Scoped)]
    [InlineData(Lifetime.Transient, Lifetime.Singleton)]
    [InlineData(Lifetime.Transient, Lifetime.Scoped)]
    [InlineData(Lifetime.Scoped, Lifetime.Scoped)]
    public void Users_AreFoundThroughTransients_AndInOpenScopes(Lifetime service, Lifetime user)
    {
        _injector.Provide<IClock>(service, default, _ => new Clock());
        _injector.ProvideTransient("between", i => new Box(i.Invoke<IClock>()));
        _injector.Provide<Box>(user, "user", i => new(i.Invoke<Box>("between").Items));
        _injector.CreateScope().Invoke<Box>("between");
        _injector.CreateScope().Invoke<Box>("user");
        var scope = _injector.CreateScope().CreateScope();
        scope.Invoke<Box>("user");

        using (_injector.Override<IClock>(_ => new FakeClock()))
        {
            Assert.IsType<FakeClock>(scope.Invoke<Box>("user").Items[0]);
        }

        Assert.IsType<Clock>(scope.Invoke<Box>("user").Items[0]);
    }

    [Fact]
    public void LaterUser_IsRebuiltToo()
    {
        _injector.Provide(i => new Box(i.Defer<Db>()));
        var box = _injector.Invoke<Box>();
        _ = ((Lazy<Db>)box.Items[0]).Value;

        _injector.OverrideValue(new Db());

        Assert.NotSame(box, _injector.Invoke<Box>());
    }

    [Fact]
    public void Lifetime_IsKept()
    {
        _injector.ProvideTransient(_ => new Box());
        _injector.ProvideScoped(_ => new Clock());
        _injector.Override(_ => new Box(1));
        _injector.OverrideValue(new Clock());

        Assert.NotSame(_injector.Invoke<Box>(), _injector.Invoke<Box>());
        Assert.Throws<LifetimeMismatchException>(_injector.Invoke<Clock>);
        Assert.Same(_injector.CreateScope().Invoke<Clock>(), _injector.CreateScope().Invoke<Clock>());
    }

    [Fact]
    public async Task AsyncAndSynchronousProviders_ReplaceEachOther()
    {
        var fake = new Db();
        _injector.Provide<Box>("real", (_, _) => throw new IOException());
        _injector.Override("real", _ => new Box());
        _injector.Override((_, _) => Task.FromResult(fake));

        await _injector.StartAsync(Token);

        Assert.Same(fake, _injector.Invoke<Api>().Repo.Db);
        Assert.Empty(_injector.Invoke<Box>("real").Items);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task BuildInFlight_IsNotCachedStale(bool overridesTheBuildItself)
    {
        var pause = new Pause();
        _injector.Provide(i =>
        {
            var box = new Box(i.Invoke<Api>().Repo.Db);
            pause.Wait();
            return box;
        });
        var build = OnThread(_injector.Invoke<Box>);
        await pause.Reached;
        var fake = new Db();
        _ = overridesTheBuildItself ? _injector.Override(_ => new Box(fake)) : _injector.OverrideValue(fake);
        var joiner = _injector.InvokeAsync<Box>(Token).Guarded();
        pause.Release();
        await build;

        Assert.Same(fake, (await joiner).Items[0]);
        Assert.Same(fake, _injector.Invoke<Box>().Items[0]);
    }

    [Fact]
    public async Task DisplacedInstances_AreNotChecked_AndStopAtShutdown()
    {
        _injector.Resource(_log, "db").WithHealthCheck((_, _) => throw new IOException());
        _injector.Resource(_log, "repo", "db").WithHealthCheck((_, _) => throw new IOException());
        _injector.Invoke<Resource>("repo");
        _injector.Override<Resource>("db", _ => new(_log, "fake"));

        Assert.Empty((await _injector.HealthCheckAsync(Token)).Entries);
        _injector.Invoke<Resource>("repo");
        Assert.Empty(_log);
        _injector.Dispose();
        Assert.Equal("repo, fake, repo, db", _log.ToString());
    }

    [Theory]
    [InlineData(Lifetime.Singleton, false)]
    [InlineData(Lifetime.Scoped, false)]
    [InlineData(Lifetime.Scoped, true)]
    public void Restoring_BringsBackTheOriginalInstance(Lifetime lifetime, bool onScope)
    {
        _injector.Provide<Box>(lifetime, default, i => new(i.Invoke<Db>()));
        var scope = _injector.CreateScope();
        var original = scope.Invoke<Box>();
        var handle = (onScope ? scope : _injector).Override(_ => new Box());
        Assert.Empty(scope.Invoke<Box>().Items);

        handle.Dispose();
        handle.Dispose();

        Assert.Same(original, scope.Invoke<Box>());
        _injector.OverrideValue(new Db());
        Assert.NotSame(original, scope.Invoke<Box>());
    }

    [Theory]
    [InlineData(0, 1, 2, "3 3 0")]
    [InlineData(2, 1, 0, "2 1 0")]
    [InlineData(1, 2, 0, "3 1 0")]
    public void Overrides_Nest_AndMayEndInAnyOrder(int first, int second, int third, string expected)
    {
        _injector.ProvideValue(0);
        IDisposable[] handles = [_injector.OverrideValue(1), _injector.Override(_ => 2), _injector.OverrideValue(3)];

        var seen = new[] { first, second, third }.Select(index =>
        {
            handles[index].Dispose();
            return _injector.Invoke<int>();
        });

        Assert.Equal(expected, string.Join(" ", seen));
    }

    [Fact]
    public void Restoring_AfterANestedOverrideOfADependencyEnded_BringsBackTheOriginal()
    {
        var original = _injector.Invoke<Api>();
        using (_injector.OverrideValue(new Api(null!)))
        using (_injector.OverrideValue(new Db()))
        {
            Assert.Null(_injector.Invoke<Api>().Repo);
        }

        Assert.Same(original, _injector.Invoke<Api>());
        Assert.Same(original.Repo, _injector.Invoke<Repo>());
    }

    [Fact]
    public void Restoring_WhileADependencyIsOverridden_Rebuilds()
    {
        _injector.Invoke<Api>();
        var fake = new Db();
        using (_injector.OverrideValue(new Api(null!)))
        {
            _injector.OverrideValue(fake);
        }

        Assert.Same(fake, _injector.Invoke<Api>().Repo.Db);
    }

    [Fact]
    public void KeyThatNobodyProvided_Throws_AndNamesTheInterface()
    {
        _injector.Provide<IClock>(_ => new Clock());

        Assert.Contains("implements: IClock", Assert.Throws<ServiceNotFoundException>(() => _injector.Override(_ => new FakeClock())).Message);
        Assert.False(_injector.Has<FakeClock>());
    }

    [Fact]
    public void OnAScope_AffectsThatScopeAlone()
    {
        _injector.ProvideScoped(i => new Box(i.Invoke<Db>()));
        var (scope, sibling, fake) = (_injector.CreateScope(), _injector.CreateScope(), new Db());
        var (inner, real, siblings) = (scope.CreateScope(), _injector.Invoke<Db>(), sibling.Invoke<Box>());
        inner.Invoke<Box>();

        using (scope.OverrideValue(fake))
        {
            Assert.Same(fake, inner.Invoke<Box>().Items[0]);
            Assert.Same(real, scope.Invoke<Repo>().Db);
            Assert.Same(real, _injector.Invoke<Db>());
            Assert.Same(siblings, sibling.Invoke<Box>());
        }

        Assert.Same(real, inner.Invoke<Box>().Items[0]);
    }

    [Fact]
    public void Fake_KeepsTheTagsAndThePlace_ButNotTheOwnership()
    {
        _injector.ProvideValue("a", 1).Tag("t");
        _injector.ProvideValue("b", 2).Tag("t");
        _injector.Resource(_log, "db").Borrowed();
        _injector.OverrideValue("a", 10);
        _injector.Override<Resource>("db", _ => new(_log, "fake"));
        _injector.Invoke<Resource>("db");
        var scope = _injector.CreateScope();
        scope.OverrideValue("a", 100);

        Assert.Equal([10, 2], _injector.InvokeAll<int>("t"));
        Assert.Equal([100, 2], scope.InvokeAll<int>("t"));
        _injector.Dispose();
        Assert.Equal("fake", _log.ToString());
    }

    [Fact]
    public void Seal_RefusesChanges_ButNotOnClonesOrScopes()
    {
        var handle = _injector.OverrideValue(new Repo(null!));
        _injector.Seal();

        Assert.Contains("sealed", Assert.Throws<InjectorException>(() => _injector.ProvideValue(1)).Message);
        Assert.Throws<InjectorException>(() => _injector.OverrideValue(new Db()));
        Assert.Throws<InjectorException>(() => _injector.Decorate<Db>((_, inner) => inner));
        Assert.Throws<InjectorException>(() => _injector.Use("module", _ => { }));
        _injector.Clone().OverrideValue(new Db());
        _injector.CreateScope().ProvideValue(1);
        handle.Dispose();
        Assert.NotNull(_injector.Invoke<Repo>().Db);
    }

    [Fact]
    public async Task CallAfterTheOverride_DoesNotWaitForTheRealService()
    {
        var pause = new Pause();
        _injector.Provide<IClock>(async (_, _) =>
        {
            await pause.WaitAsync();
            throw new IOException();
        });
        _injector.Provide(i => new Box(i.Invoke<IClock>()));
        var stuck = _injector.InvokeAsync<Box>(Token).Guarded();
        await pause.Reached;

        _injector.Override<IClock>(_ => new FakeClock());
        var box = await _injector.InvokeAsync<Box>(Token).Guarded();

        pause.Release();
        await Assert.ThrowsAsync<ProviderException>(() => stuck);
        Assert.IsType<FakeClock>(box.Items[0]);
        Assert.Same(box, _injector.Invoke<Box>());
    }

    [Fact]
    public void FailedBuilds_AfterAnOverride_AreNotKept()
    {
        var errors = new List<WeakReference>();
        _injector.OverrideValue(new Db());
        _injector.Invoke<Api>();
        _injector.OverrideValue(new Db());
        _injector.Provide<Box>(i =>
        {
            var error = new IOException($"{i.Invoke<Db>()}");
            errors.Add(new(error));
            throw error;
        });

        Assert.All(Enumerable.Range(0, 100), _ => Assert.Throws<ProviderException>(_injector.Invoke<Box>));
        Assert.True(IsCollected(errors[50]));
    }

    [Fact]
    public void LaterUser_OfABuildThatWentStale_IsRebuilt()
    {
        _injector.Provide("keeper", i => new Box(i));
        _injector.Provide("stale", i => new Box(i.Invoke<Db>(), _injector.OverrideValue(new Db())));
        var keeper = _injector.Invoke<Box>("keeper");

        ((Injector)keeper.Items[0]).Invoke<Box>("stale");

        Assert.NotSame(keeper, _injector.Invoke<Box>("keeper"));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task CallerThatJoinedABuild_WhichThenWentStale_GetsAFreshOne(bool isAsync)
    {
        var (pause, fake) = (new Pause(), new Db());
        _injector.Provide(i =>
        {
            var box = new Box(i.Invoke<Db>());
            pause.Wait();
            return box;
        });
        var build = OnThread(_injector.Invoke<Box>);
        await pause.Reached;
        Thread? waiter = null;
        var joiner = isAsync ? _injector.InvokeAsync<Box>(Token).Guarded() : OnThread(() =>
        {
            Volatile.Write(ref waiter, Thread.CurrentThread);
            return _injector.Invoke<Box>();
        });
        Assert.True(isAsync || SpinWait.SpinUntil(() => Volatile.Read(ref waiter)?.ThreadState.HasFlag(ThreadState.WaitSleepJoin) == true, Watchdog));

        _injector.OverrideValue(fake);
        pause.Release();

        Assert.Same(fake, (await joiner).Items[0]);
        Assert.NotSame(fake, (await build).Items[0]);
    }

    [Fact]
    public void RestoredInstance_StillFollowsItsDependencies()
    {
        _injector.Invoke<Api>();
        using (_injector.OverrideValue(new Api(null!)))
        {
            _injector.OverrideValue(new Db()).Dispose();
        }

        var fake = new Db();
        _injector.OverrideValue(fake);

        Assert.Same(fake, _injector.Invoke<Api>().Repo.Db);
    }

    [Fact]
    public void Restoring_DuringShutdown_ChangesNothing()
    {
        var fake = new Db();
        var handle = _injector.OverrideValue(fake);
        _injector.ProvideValue(new OnDispose(() =>
        {
            handle.Dispose();
            Assert.Same(fake, _injector.Invoke<Db>());
        })).Owned();

        Assert.True(_injector.Shutdown().Succeeded);
    }
}
