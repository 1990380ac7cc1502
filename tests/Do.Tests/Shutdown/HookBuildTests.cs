namespace Do.Tests;

/// <summary>A hook that needs more than its service was built with, as an outbox does to flush.</summary>
public class HookBuildTests
{
    private readonly Log _log = [];

    public static TheoryData<Closing> Ways => new(Enum.GetValues<Closing>());

    public static MatrixTheoryData<Closing, bool> WaysTwice => new(Enum.GetValues<Closing>(), [false, true]);

    [Theory]
    [MemberData(nameof(WaysTwice))]
    public async Task Hook_OpensAScope_ToSaveThroughARepository(Closing way, bool isWarm)
    {
        var injector = Shop(way);
        injector.Provide(i => new OnShutdown(async _ =>
        {
            await Task.Yield();
            await using var scope = i.CreateScope();
            Save(scope);
        })).DependsOn<Resource>("db");
        injector.Invoke<OnShutdown>();
        Warm(injector, isWarm);

        await way.CloseAsync(injector);

        Assert.Equal("saved, repo, command, db", _log.ToString());
    }

    [Theory]
    [MemberData(nameof(WaysTwice))]
    public async Task Dispose_ThatLeavesItsScopeOpen_HasItClosedBeforeWhatItUses(Closing way, bool isWarm)
    {
        var injector = Shop(way);
        injector.Provide(i => new OnDispose(() => Save(i.CreateScope()))).DependsOn<Resource>("db");
        injector.Invoke<OnDispose>();
        Warm(injector, isWarm);

        await way.CloseAsync(injector);

        Assert.Equal("saved, repo, command, db", _log.ToString());
    }

    [Theory]
    [MemberData(nameof(Ways))]
    public async Task SingletonThatOnlyAHookNeeds_IsBuiltAndStopped(Closing way)
    {
        var injector = Shop(way);
        injector.Provide(i => new OnDispose(() => Save(i.CreateScope())));
        injector.Invoke<OnDispose>();

        await way.CloseAsync(injector);

        Assert.Equal("saved, repo, command, db", _log.ToString());
    }

    [Theory]
    [MemberData(nameof(Ways))]
    public async Task Hook_AwaitsAsyncServices_WhoseTokensAreNotCancelled(Closing way)
    {
        var injector = way.NewInjector();
        injector.Provide("db", async (_, token) =>
        {
            await Task.Delay(1, token);
            return new Resource(_log, "db");
        });
        injector.ProvideScoped("repo", async (i, token) =>
        {
            await Task.Delay(1, token);
            return new Resource(_log, "repo", await i.InvokeAsync<Resource>("db", token));
        });
        injector.Provide(i => new OnShutdown(async token =>
        {
            await using var scope = i.CreateScope();
            await scope.InvokeAsync<Resource>("repo", token);
            _log.Enqueue("saved");
        }));
        injector.Invoke<OnShutdown>();

        await way.CloseAsync(injector);

        Assert.Equal("saved, repo, db", _log.ToString());
    }

    [Theory]
    [MemberData(nameof(Ways))]
    public async Task ScopedServicesDispose_BuildsAnotherInItsClosingScope(Closing way)
    {
        var injector = Shop(way);
        injector.ProvideScoped(i => new OnDispose(() => Save(i)));
        foreach (var _ in Enumerable.Range(0, 3))
        {
            var scope = injector.CreateScope();
            scope.Invoke<OnDispose>();
            _log.Clear();

            await way.CloseAsync(scope);

            Assert.Equal("saved, repo, command", _log.ToString());
        }
    }

    [Theory]
    [MemberData(nameof(Ways))]
    public async Task ScopedServicesHook_UnderTheRootsShutdown_BuildsInItsScopeAndInTheRoot(Closing way)
    {
        var injector = Shop(way);
        injector.ProvideScoped(i => new OnDispose(() => Save(i)));
        injector.CreateScope().Invoke<OnDispose>();

        await way.CloseAsync(injector);

        Assert.Equal("saved, repo, command, db", _log.ToString());
    }

    [Theory]
    [InlineData(Closing.Shutdown)]
    [InlineData(Closing.Dispose)]
    [InlineData(Closing.DisposeAsync)]
    public async Task Hook_ThatNeedsWhatHasStopped_IsToldOfDependsOn(Closing way)
    {
        var injector = Shop(way);
        injector.Provide("outbox", i => new OnDispose(() => Save(i.CreateScope())));
        injector.Invoke<OnDispose>("outbox");
        injector.Invoke<Resource>("db");

        var error = await Assert.ThrowsAsync<ObjectDisposedException>(() => way.CloseAsync(injector));

        Assert.Contains("Path: Resource \"repo\" -> Resource \"command\" -> Resource \"db\"", error.Message);
        Assert.Contains("add DependsOn<Resource>(\"db\") to the registration of OnDispose \"outbox\".", error.Message);
        Assert.Equal("db", _log.ToString());
    }

    [Theory]
    [MemberData(nameof(Ways))]
    public async Task DependsOnAPlainService_KeepsWhatThatRestsOnForTheHook(Closing way)
    {
        var injector = Shop(way);
        injector.Provide(i => new Box(i.Invoke<Resource>("db")));
        injector.Provide(i => new OnDispose(() => _log.Enqueue($"saved {i.Invoke<Box>().Items.Length}"))).DependsOn<Box>();
        injector.Invoke<OnDispose>();

        await way.CloseAsync(injector);

        Assert.Equal("saved 1, db", _log.ToString());
    }

    [Fact]
    public async Task OtherCallers_CannotBuildWhileAHookCan()
    {
        var (injector, pause) = (Shop(Closing.Shutdown), new Pause());
        injector.ProvideValue(new OnShutdown(_ => pause.WaitAsync()));
        var shutdown = injector.ShutdownAsync(Token);
        await pause.Reached;

        Assert.Throws<ObjectDisposedException>(() => injector.CreateScope());
        Assert.Throws<ObjectDisposedException>(() => injector.Invoke<Resource>("db"));
        pause.Release();
        Assert.True((await shutdown.Guarded()).Succeeded);
    }

    [Theory]
    [MemberData(nameof(WaysTwice))]
    public async Task ScopeThatASingletonOpened_ClosesAfterIt_AndBeforeWhatItUses(Closing way, bool isUsedInTheBuild)
    {
        var injector = Shop(way);
        injector.Provide(i =>
        {
            var scope = i.CreateScope();
            _ = isUsedInTheBuild ? scope.Invoke<Resource>("repo") : null;
            return new OnDispose(() => Save(scope));
        });
        injector.Invoke<OnDispose>();

        await way.CloseAsync(injector);

        Assert.Equal("saved, repo, command, db", _log.ToString());
    }

    [Theory]
    [MemberData(nameof(Ways))]
    public async Task ScopeThatASingletonOpenedOnACapturedInjector_ClosesAfterItToo(Closing way)
    {
        var injector = Shop(way);
        injector.Provide(_ =>
        {
            var scope = injector.CreateScope();
            return new OnDispose(() => Save(scope));
        });
        injector.Invoke<OnDispose>();

        await way.CloseAsync(injector);

        Assert.Equal("saved, repo, command, db", _log.ToString());
    }

    [Theory]
    [MemberData(nameof(Ways))]
    public async Task ScopeThatASingletonOpenedAndUsedLater_StillClosesBeforeWhatItUses(Closing way)
    {
        var injector = Shop(way);
        injector.Provide(i => new Resource(_log, "outbox", i.CreateScope()));
        var scope = (Injector)injector.Invoke<Resource>().Uses[0];
        scope.Invoke<Resource>("repo");

        await way.CloseAsync(injector);

        Assert.Equal("outbox, repo, command, db", _log.ToString());
    }

    [Theory]
    [InlineData("db", "outbox, repo, command, db")]
    [InlineData("outbox", "outbox, repo, command")]
    public async Task ScopeThatASingletonOpened_ClosesAfterItInAPartialShutdown(string stopped, string order)
    {
        var injector = Shop(Closing.Shutdown);
        injector.Provide("outbox", i => new Resource(_log, "outbox", i.CreateScope().Invoke<Resource>("repo")));
        injector.Invoke<Resource>("outbox");

        await injector.ShutdownAsync<Resource>(stopped, Token).Guarded();

        Assert.Equal(order, _log.ToString());
        Assert.Single(injector.Explain().Scopes);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void PlainDisposal_MayWaitForAnAsyncServiceWithDependencies(bool byShutdown)
    {
        var (injector, log) = (new Injector(), new Log());
        injector.Resource(log, Lifetime.Scoped, "connection");
        injector.ProvideScoped<Resource>("audit", async (i, token) =>
        {
            await Task.Delay(1, token);
            return new(log, "audit", i.Invoke<Resource>("connection"));
        });
        injector.ProvideScoped(i => new OnDispose(() => i.InvokeAsync<Resource>("audit").AsTask().GetAwaiter().GetResult()));
        var scope = injector.CreateScope();
        scope.Invoke<OnDispose>();

        (byShutdown ? new Action(() => scope.Shutdown()) : scope.Dispose)();

        Assert.Equal("audit, connection", log.ToString());
    }

    private Injector Shop(Closing way)
    {
        var injector = way.NewInjector();
        injector.Resource(_log, "db");
        injector.ProvideDeclared<Resource>(Lifetime.Transient, "command", i => new(_log, "command", i.Invoke<Resource>("db")), uses: "db");
        injector.ProvideDeclared<Resource>(Lifetime.Scoped, "repo", i => new(_log, "repo", i.Invoke<Resource>("command")), uses: "command");
        return injector;
    }

    // After a few requests the repository is built on the linked path.
    private void Warm(Injector injector, bool isWarm)
    {
        for (var request = 0; isWarm && request < 3; request++)
        {
            using var scope = injector.CreateScope();
            Save(scope);
        }

        _log.Clear();
    }

    private void Save(Injector scope)
    {
        scope.Invoke<Resource>("repo");
        _log.Enqueue("saved");
    }
}
