namespace Do.Tests;

/// <summary>A transient that its scope keeps may reach a service only through transients that nobody keeps.</summary>
public class SpentTransientTests
{
    private readonly Injector _injector = new();
    private readonly Log _log = [];
    private readonly Pause _pause = new();

    public SpentTransientTests() => _injector.Resource(_log, Lifetime.Scoped, "connection");

    [Fact]
    public async Task PartialShutdown_WaitsForAKeeperThatIsStillBuilding()
    {
        _injector.ProvideTransient(i => new Box(i.Invoke<Resource>("connection")));
        _injector.ProvideTransient<Resource>("keeper", i =>
        {
            var box = i.Invoke<Box>();
            _pause.Wait();
            return new(_log, "keeper", box);
        });
        var scope = _injector.CreateScope();
        var build = OnThread(() => scope.Invoke<Resource>("keeper"));
        await _pause.Reached;

        var stopping = scope.ShutdownAsync<Resource>("connection", Token);
        _pause.Release();
        await Task.WhenAll(build, stopping).Guarded();

        Assert.Equal("keeper, connection", _log.ToString());
    }

    [Fact]
    public async Task TransientWhoseInputStoppedDuringItsBuild_IsNotGivenToAKeeper()
    {
        var pauses = false;
        _injector.ProvideTransient(i =>
        {
            var box = new Box(i.Invoke<Resource>("connection"));
            (pauses ? _pause : null)?.Wait();
            return box;
        });
        _injector.ProvideTransient<Resource>("keeper", i => new(_log, "keeper", i.Invoke<Box>().Items));

        // The shutdown gives up waiting for the build.
        var scope = _injector.Clone(new() { ShutdownTimeout = TimeSpan.FromMilliseconds(50) }).CreateScope();
        var stopped = scope.Invoke<Box>().Items[0];
        pauses = true;
        var build = OnThread(() => scope.Invoke<Resource>("keeper"));
        await _pause.Reached;

        await scope.ShutdownAsync<Resource>("connection", Token).Guarded();
        _pause.Release();

        Assert.NotSame(stopped, (await build).Uses[0]);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void LateCallThroughTwoThatAreNotKept_CountsForTheKeeper(bool overrides)
    {
        _injector.ProvideTransient(i => new Box(i.Invoke<Resource>("connection")));
        _injector.ProvideTransient(i => i.Defer<Box>());
        _injector.ProvideTransient<Resource>("keeper", i => new(_log, "keeper", i.Invoke<Lazy<Box>>()));
        var scope = _injector.CreateScope();
        var keeper = scope.Invoke<Resource>("keeper");
        _ = ((Lazy<Box>)keeper.Uses[0]).Value;

        _ = overrides ? scope.OverrideValue("connection", new Resource(_log, "fake")) : null;

        Assert.Equal(!overrides, scope.GetBuilt<Resource>().Contains(keeper));
        scope.Dispose();
        Assert.Equal("keeper, connection", _log.ToString());
    }

    [Fact]
    public void LateCallThroughOneThatIsItsCallers_CountsForASingletonsTransient()
    {
        _injector.Resource(_log, "pool");
        _injector.ProvideTransient(i => new Box(i.Invoke<Resource>("pool")));
        _injector.ProvideTransient(i => i.Defer<Box>());
        _injector.ProvideTransient<Resource>("keeper", i => new(_log, "keeper", i.Invoke<Lazy<Box>>()));
        _injector.Provide<object>(i => i.Invoke<Resource>("keeper").Uses[0]);

        _ = ((Lazy<Box>)_injector.Invoke<object>()).Value;
        _injector.Dispose();

        Assert.Equal("keeper, pool", _log.ToString());
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void InputOfOneThatFailed_CountsForAKeeperThatGoesOnWithoutIt(bool hasEarlierChange)
    {
        _injector.ProvideScoped(_ => new Db());
        _injector.ProvideTransient<Box>(i => throw new FormatException($"{i.Invoke<Resource>("connection")}"));
        _injector.ProvideTransient<Resource>("keeper", i => new(_log, "keeper", Assert.Throws<ProviderException>(i.Invoke<Box>)));
        using var scope = _injector.CreateScope();
        scope.Invoke<Db>();
        _ = hasEarlierChange ? scope.OverrideValue(new Db()) : null;
        var keeper = scope.Invoke<Resource>("keeper");

        scope.OverrideValue("connection", new Resource(_log, "fake"));

        Assert.DoesNotContain(keeper, scope.GetBuilt<Resource>());
    }

    [Theory]
    [InlineData("command")]
    [InlineData("user")]
    public async Task PartialShutdownOfATransient_LeavesLaterBuildsAlone(string invoked)
    {
        var pause = _pause;
        _injector.ProvideTransient<Resource>("command", _ =>
        {
            Interlocked.Exchange(ref pause, null)?.Wait();
            return new(_log, "command");
        });
        _injector.ProvideTransient<Resource>("user", i => new(_log, "user", i.Invoke<Resource>("command")));
        using var scope = _injector.CreateScope();
        var earlier = OnThread(() => scope.Invoke<Resource>("command"));
        await _pause.Reached;

        var stopping = scope.ShutdownAsync<Resource>("command", Token);
        var built = scope.Invoke<Resource>(invoked);
        _pause.Release();
        await Task.WhenAll(earlier, stopping).Guarded();

        Assert.Equal("command", _log.ToString());
        Assert.Contains(built, scope.GetBuilt<Resource>());
    }

    [Fact]
    public void DeepChain_AllocatesInProportion_AfterAChange()
    {
        _injector.ProvideTransient<Box>(Key<Box>.Named(0), _ => new());
        Enumerable.Range(1, 400).ToList().ForEach(depth => _injector.ProvideTransient<Box>(Key<Box>.Named(depth), i => new(i.Invoke(Key<Box>.Named(depth - 1)))));
        _injector.OverrideValue("connection", new Resource(_log, "fake"));

        Assert.InRange(Bytes(400), 0, 15 * Bytes(40));

        long Bytes(int depth) => Allocated(() =>
        {
            using var scope = _injector.CreateScope();
            scope.Invoke(Key<Box>.Named(depth));
        });
    }
}
