namespace Do.Tests;

public class OrderTests
{
    private readonly Injector _injector = new();
    private readonly Log _log = [];

    public static MatrixTheoryData<string, Lifetime> Ways => new(["Shutdown", "ShutdownAsync", "Dispose", "DisposeAsync"], [Lifetime.Singleton, Lifetime.Scoped]);

    [Theory]
    [MemberData(nameof(Ways))]
    public async Task Services_StopBeforeTheirDependencies_AndUnbuiltOnesStayUnbuilt(string way, Lifetime lifetime)
    {
        _injector.Resource(_log, lifetime, "api", "repo", "db");
        _injector.Resource(_log, lifetime, "db");
        _injector.Resource(_log, lifetime, "repo", "db");
        _injector.Resource(_log, lifetime, "unused", "db");
        _injector.Resource(_log, lifetime, "unrelated");
        var from = lifetime == Lifetime.Scoped ? _injector.CreateScope() : _injector;
        from.Invoke<Resource>("api");
        from.Invoke<Resource>("unrelated");

        await CloseAsync(from, way);

        Assert.Equal("unrelated, api, repo, db", _log.ToString());
        Assert.Throws<ObjectDisposedException>(() => from.Invoke<Resource>("db"));
    }

    [Theory]
    [MemberData(nameof(Ways))]
    public async Task LaterCall_ThroughAKeptInjector_IsADependency(string way, Lifetime lifetime)
    {
        _injector.Provide<Resource>(lifetime, "user", i => new(_log, "user", i.Defer<Resource>("db")));
        _injector.Resource(_log, lifetime, "db");
        var from = _injector;
        for (var run = 0; run < 3 && lifetime == Lifetime.Scoped; run++)
        {
            (from = _injector.CreateScope()).Invoke<Resource>("user");
        }

        _ = ((Lazy<Resource>)from.Invoke<Resource>("user").Uses[0]).Value;
        await CloseAsync(from, way);

        Assert.Equal("user, db", _log.ToString());
    }

    [Fact]
    public void LaterCall_ThatClosesALoop_IsWhereTheLoopIsBroken()
    {
        _injector.Resource(_log, "oldest");
        _injector.Provide<Resource>("a", i => new(_log, "a", i));
        _injector.Provide<Resource>("b", i => new(_log, "b", i));
        _injector.Resource(_log, "c", "a");
        _injector.Invoke<Resource>("oldest");
        var (a, b) = (Kept("a"), Kept("b"));
        a.Invoke<Resource>("b");
        b.Invoke<Resource>("c");

        _injector.Dispose();

        Assert.Equal("c, a, b, oldest", _log.ToString());

        Injector Kept(string name) => (Injector)_injector.Invoke<Resource>(name).Uses[0];
    }

    [Fact]
    public void RandomLaterCalls_AreHonoured_UnlessTheyClosedALoop()
    {
        var random = new Random(1);
        for (var run = 0; run < 300; run++)
        {
            var (injector, log) = (new Injector(), new Log());
            var edges = new List<(int From, int To)>();
            Enumerable.Range(0, 8).ToList().ForEach(n => injector.Provide<Resource>($"{n}", i => new(log, $"{n}", i)));
            var kept = injector.InvokeAll<Resource>().Select(resource => (Injector)resource.Uses[0]).ToList();
            var due = new List<(int From, int To)>();
            for (var call = 0; call < 12; call++)
            {
                var (from, to) = (random.Next(8), random.Next(8));
                kept[from].Invoke<Resource>($"{to}");
                due.AddRange(Reaches(to, from, []) ? [] : [(from, to)]);
                edges.Add((from, to));
            }

            injector.Dispose();

            var order = log.Select(int.Parse).ToList();
            Assert.Equal(8, order.Count);
            Assert.All(due, edge => Assert.True(order.IndexOf(edge.From) < order.IndexOf(edge.To), $"Run {run}: {edge} in {log}"));

            bool Reaches(int from, int to, HashSet<int> seen) =>
                from == to || (seen.Add(from) && edges.Exists(edge => edge.From == from && Reaches(edge.To, to, seen)));
        }
    }

    [Fact]
    public void CapturedInjector_FallsBackOnTheOrderOfBuilds()
    {
        _injector.Provide<Resource>("user", _ => new(_log, "user", _injector.Invoke<Resource>("db")));
        _injector.Resource(_log, "db");
        _injector.Invoke<Resource>("user");

        _injector.Dispose();

        Assert.Equal("user, db", _log.ToString());
    }

    [Fact]
    public void OpenScopes_StopFirst_InnermostAndNewestFirst()
    {
        _injector.Resource(_log, "root");
        _injector.ProvideScoped(i => new Resource(_log, i.Invoke<string>()));
        var first = Open(_injector, "first");
        Open(_injector, "second");
        var inner = Open(first, "inner");
        _injector.Invoke<Resource>("root");

        var report = _injector.Shutdown();

        Assert.Equal("second, inner, first, root", _log.ToString());
        Assert.Equal(["Resource", "Resource", "Resource", "Resource \"root\""], report.Entries.Select(entry => entry.Service));
        Assert.Throws<ObjectDisposedException>(inner.Invoke<string>);

        static Injector Open(Injector parent, string name)
        {
            var scope = parent.CreateScope();
            scope.ProvideValue(name);
            scope.Invoke<Resource>();
            return scope;
        }
    }

    [Fact]
    public void InstanceThatAForwarderHandsADependency_StopsBeforeIt()
    {
        _injector.Resource(_log, "service");
        _injector.Resource(_log, "bus");
        _injector.Decorate<Resource>("service", (i, inner) => i.Invoke<Resource>("bus") is { } ? inner : inner);
        _injector.Invoke<Resource>("service");

        _injector.Dispose();

        Assert.Equal("service, bus", _log.ToString());
    }

    [Fact]
    public void GetBuilt_ListsEachInstanceOnce_InShutdownOrder()
    {
        _injector.Resource(_log, "db");
        _injector.Resource(_log, "repo", "db");
        _injector.Resource(_log, "unused");
        _injector.Alias<IDisposable, Resource>(target: "db");
        var repo = _injector.Invoke<Resource>("repo");

        Assert.Equal([repo, _injector.Invoke<IDisposable>()], _injector.GetBuilt<IDisposable>());
    }

    [Fact]
    public void LaterCall_ByATransientThatIsNotKept_CountsForTheOneThatIs()
    {
        _injector.Resource(_log, Lifetime.Scoped, "db");
        _injector.ProvideTransient(i => i.Defer<Resource>("db"));
        _injector.ProvideTransient(i => new Resource(_log, "user", i.Invoke<Lazy<Resource>>()));
        for (var run = 0; run < 2; run++)
        {
            using var scope = _injector.CreateScope();
            _ = ((Lazy<Resource>)scope.Invoke<Resource>().Uses[0]).Value;
        }

        Assert.Equal("user, db, user, db", _log.ToString());
    }

    private static async Task CloseAsync(Injector injector, string way)
    {
        switch (way)
        {
            case "Shutdown":
                Assert.True(injector.Shutdown().Succeeded);
                break;
            case "ShutdownAsync":
                Assert.True((await injector.ShutdownAsync(Token)).Succeeded);
                break;
            case "Dispose":
                injector.Dispose();
                break;
            default:
                await injector.DisposeAsync();
                break;
        }
    }
}
