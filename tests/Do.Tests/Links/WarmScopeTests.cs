namespace Do.Tests;

/// <summary>What a scope's links hold is owned, ordered and found as it is on the tracked path.</summary>
public class WarmScopeTests
{
    private readonly Injector _injector = new();
    private readonly Log _log = [];
    private Injector _current = null!;

    public WarmScopeTests()
    {
        _injector.ProvideDeclared<Resource>(Lifetime.Scoped, "low", _ => new(_log, "low"), isNew: true);
        _injector.ProvideDeclared<Resource>(Lifetime.Scoped, "high", i => new(_log, "high", i.Invoke<Resource>("low")), isNew: true, "low");
    }

    [Fact]
    public void ForwardedInstance_IsDisposedOnce()
    {
        _injector.ProvideDeclared<Resource>(Lifetime.Scoped, "same", i => i.Invoke<Resource>("low"), uses: "low");

        Assert.Equal("low", Request(scope => scope.Invoke<Resource>("same")));
    }

    [Fact]
    public void AliasesHook_Runs()
    {
        _injector.Alias<IDisposable, Resource>(target: "low").WithShutdown((_, _) =>
        {
            _log.Enqueue("hook");
            return default;
        });

        Assert.Equal("hook, low", Request(scope => scope.Invoke<IDisposable>()));
    }

    [Fact]
    public void HookThatIsAddedAfterTheBuild_RunsWhenTheScopeCloses()
    {
        var registration = _injector.ProvideDeclared<Db>(Lifetime.Scoped, default, _ => new(), isNew: true);
        Request(scope => scope.Invoke<Db>());
        using (var scope = _injector.CreateScope())
        {
            scope.Invoke<Db>();
            registration.WithShutdown((_, _) =>
            {
                _log.Enqueue("hook");
                return default;
            });
        }

        Assert.Equal("hook", Assert.Single(_log));
        Assert.Equal("hook", Request(scope => scope.Invoke<Db>()));
    }

    [Fact]
    public void LateEdge_LeavesLinkedServicesInOrder()
    {
        _injector.ProvideScoped<Resource>("early", i => new(_log, "early", i.Defer<Resource>("high")));

        Assert.Equal("early, high, low", Request(scope => _ = ((Lazy<Resource>)scope.Invoke<Resource>("early").Uses[0]).Value));
    }

    [Fact]
    public void ServiceThatADisposalBuilds_IsDisposedToo()
    {
        _injector.ProvideScoped<IDisposable>(_ => new OnDispose(() => _current.Invoke<Resource>("high")));

        Assert.Equal("high, low", Request(scope => (_current = scope).Invoke<IDisposable>()));
    }

    [Fact]
    public void OverrideOfAValueThatAParentSupplied_RebuildsItsUser()
    {
        _injector.ProvidePlaceholder<Box>("tenant");
        _injector.ProvideDeclared<Box>(Lifetime.Scoped, "user", i => new(i.Invoke<Box>("tenant")), isNew: true, "tenant");
        var (parent, fake) = (_injector.CreateScope(), new Box());
        parent.ProvideValue("tenant", new Box());
        parent.CreateScope().Invoke<Box>("user");
        var scope = parent.CreateScope();
        scope.Invoke<Box>("user");

        parent.OverrideValue("tenant", fake);

        Assert.Same(fake, scope.Invoke<Box>("user").Items[0]);
    }

    [Fact]
    public void LambdaThatOverridesInItsScope_GetsTheFake()
    {
        _injector.Provide<Box>("db", _ => new());
        _injector.ProvideDeclared<Box>(Lifetime.Transient, "user", i => new(_current?.OverrideValue("db", new Box("fake"))!, i.Invoke<Box>("db")), isNew: true, "db");
        _injector.Invoke<Box>("user");

        Assert.Equal(["fake"], ((Box)(_current = _injector.CreateScope()).Invoke<Box>("user").Items[1]).Items);
    }

    // What the third such request disposes.
    private string Request(Action<Injector> use)
    {
        for (var run = 0; run < 3; run++)
        {
            _log.Clear();
            using var scope = _injector.CreateScope();
            use(scope);
        }

        return _log.ToString();
    }
}
