namespace Do.Tests;

public class QueryTests
{
    private readonly Injector _injector = new();

    [Fact]
    public void InvokeAll_GivesEveryRegistration_InOrder_ParentsFirst()
    {
        var scope = _injector.CreateScope();
        scope.ProvideValue("local", 4).Tag("even");
        _injector.ProvideValue("z", 1);
        _injector.ProvideValue("shadowed", 0);
        _injector.ProvideScoped(_ => 2).Tag("even", "prime");
        _injector.ProvideTransient(Key<int>.Unique(), _ => 3).Tag("prime");
        scope.ProvideValue("shadowed", 5);

        Assert.Equal([1, 2, 3, 4, 5], scope.InvokeAll<int>());
        Assert.Equal([2, 4], scope.InvokeAll<int>("even"));
        Assert.Empty(scope.InvokeAll<long>());
    }

    [Fact]
    public async Task AsyncForms_AwaitTheirMembers()
    {
        _injector.Provide((_, _) => Task.FromResult(new Clock()));
        _injector.Provide(Key<int>.Unique(), (_, _) => Task.FromResult(1));
        _injector.ProvideValue(2);

        Assert.Equal([1, 2], await _injector.InvokeAllAsync<int>(cancellationToken: Token));
        Assert.IsType<Clock>(await _injector.InvokeAsAsync<IClock>(Token));
    }

    [Fact]
    public void InvokeAs_FindsTheOneAssignableRegistration_AndBuildsNoOther()
    {
        _injector.Provide<Db>(_ => throw new IOException());
        _injector.Provide("named", _ => new Clock());
        _injector.Alias<Clock, Clock>("again", "named");
        _injector.ProvideValue(new Port(1));
        _injector.ProvideValue(new List<string>());

        Assert.Same(_injector.Invoke<Clock>("named"), _injector.InvokeAs<IClock>());
        Assert.Equal(new Port(1), _injector.InvokeAs<IEquatable<Port>>());
        Assert.Empty(_injector.InvokeAs<IReadOnlyList<object>>());
        Assert.Throws<ServiceNotFoundException>(_injector.InvokeAs<IDisposable>);
    }

    [Fact]
    public void InvokeAs_ListsSeveralCandidates_UnlessTheKeyIsExact()
    {
        _injector.Provide(_ => new Clock());
        _injector.Provide(_ => new FakeClock());

        Assert.Contains("Candidates: Clock, FakeClock.", Assert.Throws<AmbiguousServiceException>(_injector.InvokeAs<IClock>).Message);
        _injector.Alias<IClock, FakeClock>();
        Assert.IsType<FakeClock>(_injector.InvokeAs<IClock>());
    }

    [Fact]
    public void Defer_BuildsOnFirstRead_AndDoesNotCacheAFailure()
    {
        var lazy = _injector.Defer<Db>("later");

        Assert.Throws<ServiceNotFoundException>(() => lazy.Value);
        _injector.ProvideTransient("later", _ => new Db());
        Assert.Same(lazy.Value, lazy.Value);
    }

    [Fact]
    public void InvokeAllAs_GivesEachAssignableInstanceOnce_AndBuildsNoOther()
    {
        var scope = _injector.CreateScope();
        scope.ProvideValue<IClock>("local", new Checked()).Tag("test");
        _injector.Provide<Db>(_ => throw new IOException());
        _injector.ProvideTransient(_ => new Clock());
        _injector.Alias<IClock, Clock>();
        _injector.ProvideScoped("fake", _ => new FakeClock()).Tag("test");
        _injector.ProvideScoped<IClock>("forwarded", i => i.Invoke<FakeClock>("fake"));

        Assert.Equal([typeof(Clock), typeof(FakeClock), typeof(Checked)], scope.InvokeAllAs<IClock>().Select(clock => clock.GetType()));
        Assert.Equal([typeof(FakeClock), typeof(Checked)], scope.InvokeAllAs<IClock>("test").Select(clock => clock.GetType()));
        Assert.Empty(scope.InvokeAllAs<IDisposable>());
    }

    [Fact]
    public void InvokeAllAs_KeepsEqualValuesOfDifferentRegistrations()
    {
        _injector.ProvideValue("http", new Port(80));
        _injector.ProvideValue("proxy", new Port(80));
        _injector.Alias<IEquatable<Port>, Port>(target: "http");

        Assert.Equal(2, _injector.InvokeAllAs<IEquatable<Port>>().Count);
    }

    [Fact]
    public void InvokeAllAs_InAProvider_RecordsTheDependencies()
    {
        _injector.Provide(_ => new Clock());
        _injector.Provide(i => new Box([.. i.InvokeAllAs<IClock>()]));
        _injector.Invoke<Box>();
        var clock = new Clock();

        _injector.OverrideValue(clock);

        Assert.Equal([clock], _injector.Invoke<Box>().Items);
    }

    [Fact]
    public void InvokeAs_PrefersTheNearestScopeThatHasACandidate()
    {
        _injector.Provide("a", _ => new Clock());
        _injector.Provide("b", _ => new Clock());
        var tenant = _injector.CreateScope();
        tenant.Provide(_ => new FakeClock());
        var request = tenant.CreateScope();
        request.OverrideValue("a", new Clock());

        Assert.IsType<FakeClock>(request.InvokeAs<IClock>());
        Assert.Throws<AmbiguousServiceException>(_injector.InvokeAs<IClock>);
        tenant.ProvideValue(new Checked());
        Assert.Contains("Candidates: FakeClock, Checked.", Assert.Throws<AmbiguousServiceException>(request.InvokeAs<IClock>).Message);
    }
}
