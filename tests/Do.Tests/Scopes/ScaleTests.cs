namespace Do.Tests;

/// <summary>These measure the whole heap or keep both cores busy, so they run alone. Quadratic work trips the watchdog.</summary>
[Collection(nameof(ScaleTests))]
[CollectionDefinition(nameof(ScaleTests), DisableParallelization = true)]
public class ScaleTests
{
    private readonly Injector _injector = new();

    [Theory]
    [InlineData("closed scopes")]
    [InlineData("root transients")]
    [InlineData("a singleton's later transients")]
    [InlineData("a scope's plain transients")]
    public void Memory_StaysFlat_OverAMillion(string what)
    {
        _injector.ProvideTransient(_ => new OnDispose(() => { }));
        _injector.ProvideTransient(_ => new Db());
        _injector.ProvideScoped("scoped", i => new Box(i.Invoke<OnDispose>()));
        _injector.Provide(i => new Box(i));
        var (kept, open) = ((Injector)_injector.Invoke<Box>().Items[0], _injector.CreateScope());
        Action once = what switch
        {
            "closed scopes" => UseScope,
            "root transients" => () => _injector.Invoke<OnDispose>(),
            "a singleton's later transients" => () => kept.Invoke<OnDispose>(),
            _ => () => open.Invoke<Db>(),
        };

        var before = GC.GetTotalMemory(forceFullCollection: true);
        for (var i = 0; i < 1_000_000; i++)
        {
            once();
        }

        Assert.InRange(GC.GetTotalMemory(forceFullCollection: true) - before, long.MinValue, 2_000_000);
        GC.KeepAlive(once);

        void UseScope()
        {
            using var scope = _injector.CreateScope();
            scope.Invoke<Box>("scoped");
        }
    }

    [Fact]
    public async Task HundredThousandServices_AreBuiltOverriddenAndStopped()
    {
        const int Pairs = 50_000;
        var log = new Log();

        await OnThread(() =>
        {
            for (var n = 0; n < Pairs; n++)
            {
                _injector.Resource(log, $"leaf{n}");
                _injector.Resource(log, $"user{n}", $"leaf{n}");
            }

            _injector.Provide(i => new Box(i.InvokeAll<Resource>()));
            _injector.Invoke<Box>();
            for (var n = 0; n < Pairs; n++)
            {
                using var handle = _injector.Override<Resource>($"leaf{n}", _ => new(log, "fake"));
                _injector.Invoke<Resource>($"user{n}");
            }

            _injector.Clone().Invoke<Resource>("user0");
            _injector.Dispose();
            return 0;
        });

        Assert.Equal(4 * Pairs, log.Count);
    }

    [Fact]
    public async Task HundredThousandLaterCalls_InLoops_ShutDown()
    {
        var log = new Log();
        foreach (var n in Enumerable.Range(0, 100_000))
        {
            _injector.Provide(Key<Resource>.Named(n), i => new(log, "link", i));
        }

        foreach (var n in Enumerable.Range(1, 99_998))
        {
            var kept = (Injector)_injector.Invoke(Key<Resource>.Named(n)).Uses[0];
            kept.Invoke(Key<Resource>.Named(n + 1));
            kept.Invoke(Key<Resource>.Named(n - 1));
        }

        Assert.Equal(100_000, (await OnThread(_injector.Shutdown)).Entries.Count);
    }

    [Fact]
    public async Task FortyStackedDiamonds_AreOverriddenCheckedAndStopped()
    {
        var log = new Log();
        _injector.Resource(log, "top0").WithHealthCheck((_, _) => throw new IOException());
        for (var n = 1; n <= 40; n++)
        {
            _injector.Resource(log, $"left{n}", $"top{n - 1}");
            _injector.Resource(log, $"right{n}", $"top{n - 1}");
            _injector.Resource(log, $"top{n}", $"left{n}", $"right{n}");
        }

        _injector.Resource(log, "app", "top40").WithHealthCheck((_, _) => throw new IOException());
        await OnThread(() => _injector.Invoke<Resource>("app"));
        await OnThread(() => _injector.Override<Resource>("top0", _ => new(log, "fake")));
        await OnThread(() => _injector.Invoke<Resource>("app"));

        Assert.Equal("Resource \"top0\"", (await _injector.HealthCheckAsync(Token).Guarded()).Entries["Resource \"app\""].Data["causedBy"]);
        Assert.Equal(122, (await _injector.ShutdownAsync<Resource>("top0", Token).Guarded()).Entries.Count);
        Assert.Equal(122, (await _injector.ShutdownAsync(Token).Guarded()).Entries.Count);
    }
}
