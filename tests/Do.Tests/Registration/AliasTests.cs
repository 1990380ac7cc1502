namespace Do.Tests;

public class AliasTests
{
    private readonly Injector _injector = new();

    [Theory]
    [InlineData(Lifetime.Singleton, 1)]
    [InlineData(Lifetime.Scoped, 2)]
    [InlineData(Lifetime.Transient, 4)]
    public void Alias_HasItsTargetsLifetime_WhicheverComesFirst(Lifetime lifetime, int instances)
    {
        var log = new Log();
        _injector.Alias<IDisposable, Resource>("alias", "db");
        _injector.Resource(log, lifetime, "db");

        var seen = new[] { _injector.CreateScope(), _injector.CreateScope() }
            .SelectMany(scope => new[] { scope.Invoke<IDisposable>("alias"), scope.Invoke<Resource>("db") });

        Assert.Equal(instances, seen.Distinct().Count());
        _injector.Dispose();
        Assert.Equal(instances, log.Count);
    }

    [Fact]
    public async Task Alias_OfAnAsyncService_IsAwaited()
    {
        _injector.Provide((_, _) => Task.FromResult(new Clock()));
        _injector.Alias<IClock, Clock>();

        Assert.Throws<InjectorException>(_injector.Invoke<IClock>);
        Assert.Same(await _injector.InvokeAsync<IClock>(Token), _injector.Invoke<Clock>());
    }

    [Fact]
    public void Alias_OfAStruct_Boxes()
    {
        _injector.ProvideValue(5);
        _injector.Alias<IComparable, int>();

        Assert.Equal(5, _injector.Invoke<IComparable>());
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Alias_FollowsAnOverrideOfItsTarget(bool onScope)
    {
        _injector.Provide(_ => new Clock());
        _injector.Alias<IClock, Clock>();
        _injector.ProvideScoped(i => new Box(i.Invoke<IClock>()));
        var (scope, fake) = (_injector.CreateScope(), new Clock());
        var real = scope.Invoke<Box>().Items[0];

        using ((onScope ? scope : _injector).OverrideValue(fake))
        {
            Assert.Same(fake, scope.Invoke<Box>().Items[0]);
        }

        Assert.Same(real, scope.Invoke<Box>().Items[0]);
    }

    [Fact]
    public void OverridingTheAlias_LeavesItsTarget()
    {
        _injector.Provide(_ => new Clock());
        _injector.Alias<IClock, Clock>();
        var real = _injector.Invoke<IClock>();
        _injector.Override<IClock>(_ => new FakeClock());

        Assert.Same(Assert.IsType<FakeClock>(_injector.Invoke<IClock>()), _injector.Invoke<IClock>());
        Assert.Same(real, _injector.Invoke<Clock>());
    }

    [Fact]
    public void Alias_OfAMissingService_GivesThePath()
    {
        _injector.Alias<IClock, Clock>();

        Assert.Equal(["IClock", "Clock"], Assert.Throws<ServiceNotFoundException>(_injector.Invoke<IClock>).Path);
    }
}
