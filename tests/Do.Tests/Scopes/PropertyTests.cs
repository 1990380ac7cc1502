namespace Do.Tests;

public class PropertyTests
{
    private readonly Injector _injector = new();

    [Fact]
    public void NameAndParent_LeadFromAScopeToTheRoot()
    {
        var tenant = _injector.CreateScope("north");
        var request = tenant.CreateScope();

        Assert.Equal([null, "north", null], new[] { request.Name, tenant.Name, _injector.Name });
        Assert.Same(tenant, request.Parent);
        Assert.Same(_injector, tenant.Parent);
        Assert.Null(_injector.Parent);
    }

    [Fact]
    public void ProvidersInjector_IsThatOfTheScopeThatHoldsTheService()
    {
        _injector.Provide("singleton", i => $"{i.Name}/{i.Parent is null}");
        _injector.ProvideScoped("scoped", i => $"{i.Name}/{i.Parent == _injector}");

        foreach (var name in new[] { "north", "south" })
        {
            var scope = _injector.CreateScope(name);
            Assert.Equal(["/True", $"{name}/True"], scope.InvokeAll<string>());
        }
    }

    [Fact]
    public void CloneOfAScope_HasItsName_AndAnotherParent()
    {
        var clone = _injector.CreateScope("north").Clone();

        Assert.Equal("north", clone.Name);
        Assert.NotSame(_injector, Assert.IsType<Injector>(clone.Parent));
    }

    [Fact]
    public void IsSealed_HoldsForThatInjectorAlone()
    {
        Assert.False(_injector.IsSealed);
        _injector.Seal();
        var scope = _injector.CreateScope();

        Assert.Equal([true, false, false], new[] { _injector.IsSealed, scope.IsSealed, _injector.Clone().IsSealed });
        scope.Seal();
        Assert.True(scope.IsSealed);
    }
}
