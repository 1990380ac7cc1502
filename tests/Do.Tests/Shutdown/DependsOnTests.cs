using Do.Tests.Validation;

namespace Do.Tests;

public class DependsOnTests
{
    private readonly Injector _injector = new();
    private readonly Log _log = [];

    public static MatrixTheoryData<Lifetime, string> Providers => new(Enum.GetValues<Lifetime>(), ["opaque", "declared", "async"]);

    [Theory]
    [MemberData(nameof(Providers))]
    public async Task Other_IsBuiltFirstAndStoppedLater_InEveryScope(Lifetime lifetime, string kind)
    {
        var registration = kind switch
        {
            "opaque" => _injector.Provide<Resource>(lifetime, "outbox", _ => Make("outbox")),
            "declared" => _injector.ProvideDeclared<Resource>(lifetime, "outbox", _ => Make("outbox")),
            _ => _injector.Provide<Resource>(lifetime, "outbox", (_, _) => Task.FromResult(Make("outbox"))),
        };
        registration.DependsOn<Resource>("db");
        _injector.Provide<Resource>(lifetime, "db", _ => Make("db"));

        for (var request = 0; request < (lifetime == Lifetime.Singleton ? 1 : 3); request++)
        {
            _log.Clear();
            var scope = _injector.CreateScope();
            await scope.InvokeAsync<Resource>("outbox", Token);
            (lifetime == Lifetime.Singleton ? _injector : scope).Dispose();

            Assert.Equal("new db, new outbox, outbox, db", _log.ToString());
        }
    }

    [Fact]
    public async Task Start_AwaitsAnAsyncOtherFirst()
    {
        _injector.Provide("outbox", _ => Make("outbox")).Eager().DependsOn<Resource>("schema");
        _injector.Provide("schema", async (_, _) =>
        {
            await Task.Yield();
            return Make("schema");
        });

        await _injector.StartAsync(Token).Guarded();

        Assert.Equal("new schema, new outbox", _log.ToString());
    }

    [Theory]
    [InlineData(Closing.Shutdown)]
    [InlineData(Closing.ParallelShutdown)]
    [InlineData(Closing.Dispose)]
    public async Task Value_StopsBeforeAnOtherThatWasBuiltLater(Closing way)
    {
        var injector = way.NewInjector();
        injector.ProvideValue(new Resource(_log, "outbox")).Owned().DependsOn<Resource>("db");
        injector.Resource(_log, "db");
        injector.Invoke<Resource>("db");

        await way.CloseAsync(injector);

        Assert.Equal("outbox, db", _log.ToString());
    }

    [Fact]
    public void DecoratedService_KeepsItsEdge()
    {
        _injector.Provide("outbox", _ => Make("outbox")).DependsOn<Resource>("db");
        _injector.Decorate<Resource>("outbox", (_, _) => Make("retry"));
        _injector.Provide("db", _ => Make("db"));

        _injector.Invoke<Resource>("outbox");

        Assert.Equal("new db, new outbox, new retry", _log.ToString());
    }

    [Fact]
    public void Alias_BuildsItsOtherToo()
    {
        _injector.Provide("outbox", _ => Make("outbox"));
        _injector.Alias<IDisposable, Resource>(target: "outbox").DependsOn<Resource>("db");
        _injector.Provide("db", _ => Make("db"));

        _injector.Invoke<IDisposable>();
        _injector.Dispose();

        Assert.Equal("new db, new outbox, outbox, db", _log.ToString());
    }

    [Fact]
    public async Task PartialShutdownAndOverride_OfTheOther_ReachTheDependent()
    {
        _injector.Resource(_log, "db");
        _injector.Resource(_log, "outbox").DependsOn<Resource>("db");
        _injector.Invoke<Resource>("outbox");

        await _injector.ShutdownAsync<Resource>("db", Token).Guarded();
        var rebuilt = _injector.Invoke<Resource>("outbox");
        _injector.Override("db", _ => new Resource(_log, "fake"));

        Assert.Equal("outbox, db", _log.ToString());
        Assert.NotSame(rebuilt, _injector.Invoke<Resource>("outbox"));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Validation_FindsAMissingOtherALoopAndACaptive_AsInvokeDoes(bool runProviders)
    {
        _injector.Resource(_log, "a").DependsOn<Resource>("gone");
        _injector.Resource(_log, "b").DependsOn<Resource>("c");
        _injector.Resource(_log, "c").DependsOn<Resource>("b");
        _injector.Resource(_log, "d").DependsOn<Resource>("scoped");
        _injector.Resource(_log, Lifetime.Scoped, "scoped");
        _injector.ProvideValue("value", 1).DependsOn<Resource>("lost");

        var report = await _injector.Validate(runProviders);

        Assert.Equal(["CircularDependency: b c b", "LifetimeMismatch: d scoped", "ServiceNotFound: a gone", "ServiceNotFound: value lost"], report.Summary().Order());
        Assert.Throws<ServiceNotFoundException>(() => _injector.Invoke<Resource>("a"));
        Assert.Throws<CircularDependencyException>(() => _injector.Invoke<Resource>("b"));
        Assert.Throws<LifetimeMismatchException>(() => _injector.CreateScope().Invoke<Resource>("d"));
    }

    [Fact]
    public void Graph_HasTheEdge_BeforeAndAfterTheBuild()
    {
        _injector.Provide(_ => new Db());
        _injector.Provide(_ => new Clock());
        _injector.Provide(i => new Repo(i.Invoke<Db>())).DependsOn<Clock>();
        _injector.ProvideValue(new Port(80)).DependsOn<Clock>();

        Assert.Equal(["Repo -> Clock", "Port -> Clock"], Edges());
        _injector.Invoke<Repo>();
        Assert.Equal(["Repo -> Clock", "Repo -> Db", "Port -> Clock"], Edges());

        IEnumerable<string> Edges() => _injector.Explain().Services.SelectMany(service => service.Dependencies.Select(used => $"{service} -> {used}").Order());
    }

    private Resource Make(string name)
    {
        _log.Enqueue($"new {name}");
        return new(_log, name);
    }
}
