namespace Do.Tests;

public class PartialShutdownTests
{
    private readonly Injector _injector = new();
    private readonly Log _log = [];

    public PartialShutdownTests()
    {
        _injector.Resource(_log, "db");
        _injector.Resource(_log, Lifetime.Transient, "connection", "db");
        _injector.Resource(_log, "repo", "connection");
        _injector.Resource(_log, "api", "repo");
        _injector.Resource(_log, Lifetime.Scoped, "request", "api");
    }

    [Fact]
    public async Task StopsTheServiceItsUsersAndItsTransients_WhichAreRebuilt()
    {
        var scope = _injector.CreateScope();
        var (request, db) = (scope.Invoke<Resource>("request"), scope.Invoke<Resource>("db"));

        var report = await _injector.ShutdownAsync<Resource>("repo", Token);

        Assert.Equal("request, api, repo, connection", _log.ToString());
        Assert.Equal(4, report.Entries.Count);
        Assert.NotSame(request, scope.Invoke<Resource>("request"));
        Assert.Same(db, scope.Invoke<Resource>("db"));
        _log.Clear();
        _injector.Dispose();
        Assert.Equal("request, api, repo, connection, db", _log.ToString());
    }

    [Fact]
    public async Task ScopesTransient_IsFoundThroughOneThatIsNotKept()
    {
        _injector.ProvideTransient(i => new Box(i.Invoke<Resource>("db")));
        _injector.ProvideTransient(i => new Resource(_log, "job", i.Invoke<Box>()));
        _injector.CreateScope().Invoke<Resource>();

        await _injector.ShutdownAsync<Resource>("db", Token);

        Assert.Equal("job, db", _log.ToString());
    }

    [Fact]
    public async Task Transient_StoppedFromAScope_LeavesTheRootAlone()
    {
        var scope = _injector.CreateScope();
        var repo = scope.Invoke<Resource>("repo");
        scope.Invoke<Resource>("connection");

        await scope.ShutdownAsync<Resource>("connection", Token);

        Assert.Equal("connection", _log.ToString());
        Assert.Same(repo, scope.Invoke<Resource>("repo"));
    }

    [Fact]
    public async Task UnbuiltService_HasNothingToStop_AndAMissingOneThrows()
    {
        Assert.Empty((await _injector.ShutdownAsync<Resource>("db", Token)).Entries);
        await Assert.ThrowsAsync<ServiceNotFoundException>(() => _injector.ShutdownAsync<Db>(Token));
    }

    [Fact]
    public async Task AliasAndDecorator_StopTheServiceBehindThem()
    {
        _injector.Decorate<Resource>("db", (_, inner) => new(_log, "wrapper", inner));
        _injector.Alias<IDisposable, Resource>(target: "db");
        var before = _injector.Invoke<IDisposable>();

        await _injector.ShutdownAsync<IDisposable>(Token);

        Assert.Equal("wrapper, db", _log.ToString());
        Assert.NotSame(before, _injector.Invoke<IDisposable>());
    }

    [Fact]
    public async Task Value_IsStoppedOnce_AndStillHandedOut()
    {
        var value = new Everything(_log);
        _injector.ProvideValue(value).Owned();
        _injector.Provide<IDisposable>(i => i.Invoke<Everything>());

        await _injector.ShutdownAsync<Everything>(Token);

        Assert.Same(value, _injector.Invoke<IDisposable>());
        _injector.Dispose();
        Assert.Equal("shutdown, disposeAsync", _log.ToString());
    }

    [Fact]
    public async Task UserInFlight_IsAwaitedAndStoppedFirst()
    {
        var pause = new Pause();
        _injector.Provide(async (i, _) =>
        {
            var db = i.Invoke<Resource>("db");
            await pause.WaitAsync();
            return new Resource(_log, "slow", db);
        });
        var build = _injector.InvokeAsync<Resource>(Token).Guarded();
        await pause.Reached;
        var shutdown = _injector.ShutdownAsync<Resource>("db", Token);
        pause.Release();

        await shutdown.Guarded();

        Assert.Equal("slow, db", _log.ToString());
        Assert.NotSame(await build, await _injector.InvokeAsync<Resource>(Token));
    }

    [Fact]
    public async Task Hook_GetsTheInstanceThatIsStillRunning()
    {
        Resource? seen = null;
        _injector.Resource(_log, "user", "db").WithShutdown(async (_, token) => seen = await _injector.InvokeAsync<Resource>("db", token));
        var db = _injector.Invoke<Resource>("user").Uses[0];

        await _injector.ShutdownAsync<Resource>("db", Token);

        Assert.Same(db, seen);
    }

    [Fact]
    public async Task SecondCall_WaitsForTheFirst()
    {
        var pause = new Pause();
        _injector.Provide(_ => new OnShutdown(_ => pause.WaitAsync()));
        _injector.Invoke<OnShutdown>();
        var first = _injector.ShutdownAsync<OnShutdown>(Token);
        await pause.Reached;
        var second = _injector.ShutdownAsync<OnShutdown>(Token);

        Assert.False(second.IsCompleted);
        pause.Release();
        await Task.WhenAll(first, second).Guarded();
    }

    [Fact]
    public async Task Service_IsNotHandedAnInstanceThatIsAboutToStop()
    {
        var (pause, builds) = (new Pause(), 0);
        _injector.Provide(i => new Box(i));
        _injector.Provide(async (_, _) =>
        {
            var build = Interlocked.Increment(ref builds);
            await pause.WaitAsync();
            return new Port(build);
        });
        var call = ((Injector)_injector.Invoke<Box>().Items[0]).InvokeAsync<Port>(Token).Guarded();
        await pause.Reached;
        var shutdown = _injector.ShutdownAsync<Port>(Token);
        pause.Release();

        Assert.Equal(2, (await call).Number);
        await shutdown.Guarded();
    }

    [Fact]
    public async Task StoppedServiceThatCallsItsKeptInjectorAgain_DoesNotBreakTheShutdown()
    {
        var (injector, log) = (new Injector(), new Log());
        injector.Resource(log, "db");
        injector.Provide(i => new Box(i));
        var kept = (Injector)injector.Invoke<Box>().Items[0];
        kept.Invoke<Resource>("db");
        await injector.ShutdownAsync<Box>(Token);
        kept.Invoke<Resource>("db");

        await injector.DisposeAsync();

        Assert.Equal("db", log.ToString());
    }
}
