namespace Do.Tests;

public class DecoratorTests
{
    private readonly Injector _injector = new();

    [Theory]
    [InlineData(Lifetime.Singleton, 1)]
    [InlineData(Lifetime.Scoped, 2)]
    [InlineData(Lifetime.Transient, 4)]
    public void Decorators_ApplyInOrder_KeepTheLifetime_AndTheInnerKeepsItsHooks(Lifetime lifetime, int instances)
    {
        var log = new Log();
        _injector.Resource(log, lifetime, "inner");
        _injector.Decorate<Resource>("inner", (_, inner) => new(log, "first", inner));
        _injector.Decorate<Resource>("inner", (_, inner) => new(log, "last", inner));
        foreach (var scope in new[] { _injector.CreateScope(), _injector.CreateScope() })
        {
            scope.Invoke<Resource>("inner");
            scope.Invoke<Resource>("inner");
        }

        _injector.Dispose();

        Assert.Equal(string.Join(", ", Enumerable.Repeat("last, first, inner", instances)), log.ToString());
    }

    [Fact]
    public async Task AsyncService_IsDecorated_AlsoInAClone()
    {
        _injector.Provide((_, _) => Task.FromResult("a")).Tag("t");
        _injector.Decorate<string>((_, inner) => inner + "b");
        var clone = _injector.Clone();

        await _injector.StartAsync(Token);

        Assert.Equal(["ab"], _injector.InvokeAll<string>("t"));
        Assert.Equal("ab", await clone.InvokeAsync<string>(Token));
    }

    [Fact]
    public void DecoratingABuiltService_WrapsThatInstance_AndRebuildsItsUsers()
    {
        _injector.Provide("service", _ => new Box());
        _injector.Provide("user", i => new Box(i.Invoke<Box>("service")));
        var inner = _injector.Invoke<Box>("user").Items[0];

        _injector.Decorate<Box>("service", (_, box) => new(box));

        Assert.Same(inner, ((Box)_injector.Invoke<Box>("user").Items[0]).Items[0]);
    }

    [Fact]
    public void Override_ReplacesTheDecoratorsToo_AndRestoresThem()
    {
        _injector.Provide(_ => "real");
        _injector.Decorate<string>((_, inner) => inner + "+1");
        var original = _injector.Invoke<string>();
        using (_injector.OverrideValue("fake"))
        {
            Assert.Equal("fake", _injector.Invoke<string>());
        }

        Assert.Same(original, _injector.Invoke<string>());
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void DecoratorAddedDuringAnOverride_OutlastsIt(bool onScope)
    {
        _injector.ProvideValue("real");
        var target = onScope ? _injector.CreateScope() : _injector;
        using (target.OverrideValue("fake"))
        {
            target.Decorate<string>((_, inner) => inner + "+");
            Assert.Equal("fake+", target.Invoke<string>());
        }

        Assert.Equal("real+", target.Invoke<string>());
    }

    [Fact]
    public void OnAScope_DecoratesForThatScope_AndFollowsTheParent()
    {
        _injector.ProvideValue(1);
        var scope = _injector.CreateScope();
        scope.Decorate<int>((_, inner) => inner + 10);

        Assert.Equal((11, 1), (scope.Invoke<int>(), _injector.Invoke<int>()));
        _injector.OverrideValue(2);
        Assert.Equal(12, scope.Invoke<int>());
    }

    [Fact]
    public void Mistakes_AreExplained()
    {
        Assert.Throws<ServiceNotFoundException>(() => _injector.Decorate<Db>((_, inner) => inner));
        _injector.Provide(_ => new Db());
        _injector.Provide<Box>(_ => throw new IOException());
        _injector.Decorate<Db>((i, _) => i.Invoke<Db>());
        _injector.Decorate<Box>((_, inner) => inner);

        Assert.Equal(["Db", "Db"], Assert.Throws<CircularDependencyException>(_injector.Invoke<Db>).Path);
        Assert.Equal(["Box"], Assert.Throws<ProviderException>(_injector.Invoke<Box>).Path);
    }
}
