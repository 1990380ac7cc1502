namespace Do.Tests;

/// <summary>A transient whose earlier instances had no hooks is followed as closely as one whose first has.</summary>
public class SometimesHookedTests
{
    private static readonly string[] _used = ["singleton", "scoped", "plain", "disposable", "failing", "decorated", "decorated scoped"];
    private static readonly int[] _between = [0, 1, 2];

    private readonly Injector _injector = new();
    private readonly Log _log = [];
    private bool _hasHooks;
    private bool _isFailing;
    private Action? _meanwhile;

    public SometimesHookedTests()
    {
        _injector.Provide<object>("singleton", _ => new Box());
        _injector.ProvideScoped<object>("scoped", _ => new Box());
        _injector.ProvideTransient<object>("plain", _ => new Box());
        _injector.ProvideTransient<object>("disposable", _ => new OnDispose(() => { }));
        _injector.ProvideTransient<object>("failing", _ => _isFailing ? throw new FormatException() : new Box());
        _injector.ProvideTransient<object>("unused", _ => new Box());
        _injector.ProvideTransient<object>("decorated", _ => new Box());
        _injector.ProvideScoped<object>("decorated scoped", _ => new Box());
        _injector.Alias<object, object>("alias", "singleton");
    }

    /// <summary>What has been built before, without hooks.</summary>
    public enum Warm
    {
        Nothing,
        Inputs,
        User,
    }

    public static MatrixTheoryData<string, int, Warm> Graphs => new(_used, _between, Enum.GetValues<Warm>());

    public static MatrixTheoryData<string, int, Warm, bool, bool> Overrides => new([.. _used, "alias"], _between, Enum.GetValues<Warm>(), [false, true], [false, true]);

    [Theory]
    [MemberData(nameof(Overrides))]
    public void Override_DisplacesIt_IfItUsedTheService(string used, int between, Warm warm, bool isInRoot, bool isDuringTheBuild)
    {
        using var scope = Prepare(used, between, warm);
        var (changed, target) = (isInRoot ? _injector : scope, used == "alias" ? "singleton" : used);
        _meanwhile = () => changed.OverrideValue<object>(isDuringTheBuild ? target : "unused", new Box());

        var user = (Resource)scope.Invoke<object>("user");
        Assert.Equal(isDuringTheBuild ? [] : [user], scope.GetBuilt<Resource>());
        changed.OverrideValue<object>(target, new Box());

        Assert.Empty(scope.GetBuilt<Resource>());
        scope.Dispose();
        Assert.Equal("user", _log.ToString());
    }

    [Theory]
    [MemberData(nameof(Graphs))]
    public async Task PartialShutdown_StopsIt_IfItUsedTheService(string used, int between, Warm warm)
    {
        using var scope = Prepare(used, between, warm);
        scope.Invoke<object>("user");

        await scope.ShutdownAsync<object>("unused", Token).Guarded();
        Assert.Empty(_log);
        await scope.ShutdownAsync<object>(used, Token).Guarded();

        Assert.Equal("user", _log.ToString());
    }

    [Theory]
    [MemberData(nameof(Graphs))]
    public void DecoratorAddedDuringItsBuild_DisplacesIt(string used, int between, Warm warm)
    {
        using var scope = Prepare(used, between, warm);
        _meanwhile = () => _injector.Decorate<object>(used, (_, inner) => new Box(inner));

        scope.Invoke<object>("user");

        Assert.Empty(scope.GetBuilt<Resource>());
    }

    [Theory]
    [MemberData(nameof(Graphs))]
    public async Task PartialShutdown_WaitsForIt(string used, int between, Warm warm)
    {
        using var scope = Prepare(used, between, warm);

        await StopDuringTheBuild(scope, used);

        Assert.Equal("user", _log.ToString());
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void OverrideOfItself_DisplacesIt_UntilItEnds(bool isInRoot)
    {
        using var scope = Prepare("scoped", 0, Warm.User);
        var changed = isInRoot ? _injector : scope;
        var user = scope.Invoke<object>("user");

        using (changed.OverrideValue<object>("user", new Box()))
        {
            Assert.Empty(scope.GetBuilt<Resource>());
        }

        changed.Decorate<object>("user", (_, inner) => inner);
        Assert.Same(user, Assert.Single(scope.GetBuilt<Resource>()));
    }

    [Theory]
    [InlineData(Warm.Nothing)]
    [InlineData(Warm.User)]
    public async Task PartialShutdownOfItself_WaitsForIt(Warm warm)
    {
        using var scope = Prepare("scoped", 0, warm);

        await StopDuringTheBuild(scope, "user");

        Assert.Equal("user", _log.ToString());
    }

    [Theory]
    [InlineData(false, false)]
    [InlineData(false, true)]
    [InlineData(true, false)]
    [InlineData(true, true)]
    public async Task OneThatTurnsOutToForward_DuringAShutdown_IsDisposedOnce(bool isWarm, bool isPartial)
    {
        var pause = new Pause();
        _injector.Resource(_log, Lifetime.Scoped, "db");
        _injector.ProvideTransient<object>("forwarder", i =>
        {
            object found = _hasHooks ? i.Invoke<Resource>("db") : new Box();
            (_hasHooks ? pause : null)?.Wait();
            return found;
        });
        WarmUp(isWarm ? "forwarder" : "unused");
        var scope = _injector.CreateScope();
        var build = OnThread(() => scope.Invoke<object>("forwarder"));
        await pause.Reached;

        var stopping = isPartial ? scope.ShutdownAsync<Resource>("db", Token) : scope.DisposeAsync().AsTask();
        Assert.Empty(_log);
        pause.Release();
        await Task.WhenAll(build, stopping).Guarded();
        await scope.DisposeAsync();

        Assert.Equal("db", _log.ToString());
    }

    private static Box Tolerate(Injector injector, string name)
    {
        try
        {
            return new(injector.Invoke<object>(name));
        }
        catch (ProviderException)
        {
            return new();
        }
    }

    private async Task StopDuringTheBuild(Injector scope, string used)
    {
        var pause = new Pause();
        _meanwhile = pause.Wait;
        var build = OnThread(() => scope.Invoke<object>("user"));
        await pause.Reached;

        var stopping = scope.ShutdownAsync<object>(used, Token);
        pause.Release();
        await Task.WhenAll(build, stopping).Guarded();
    }

    // The user reaches the service through that many transients without hooks.
    private Injector Prepare(string used, int between, Warm warm)
    {
        for (var layer = 0; layer < 2 && used.StartsWith("decorated", StringComparison.Ordinal); layer++)
        {
            _injector.Decorate<object>(used, (_, inner) => new Box(inner));
        }

        string[] chain = [used, .. Enumerable.Range(1, between).Select(link => $"link {link}")];
        foreach (var (input, name) in chain.Zip(chain.Skip(1)))
        {
            _injector.ProvideTransient<object>(name, i => Tolerate(i, input));
        }

        _injector.ProvideTransient<object>("user", i =>
        {
            var box = Tolerate(i, chain[^1]);
            Interlocked.Exchange(ref _meanwhile, null)?.Invoke();
            return _hasHooks ? new Resource(_log, "user", box) : box;
        });
        WarmUp(warm switch { Warm.User => "user", Warm.Inputs => chain[^1], _ => "unused" });
        return _injector.CreateScope();
    }

    private void WarmUp(string name)
    {
        for (var i = 0; i < 3; i++)
        {
            using var earlier = _injector.CreateScope();
            earlier.Invoke<object>(name);
        }

        (_hasHooks, _isFailing) = (true, true);
    }
}
