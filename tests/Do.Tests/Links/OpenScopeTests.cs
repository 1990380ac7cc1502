using Do.CompilerServices;

namespace Do.Tests;

/// <summary>A change to the root reaches a scope that is open and linked, also through a service that has no instance there.</summary>
public class OpenScopeTests
{
    private readonly Injector _injector = new();

    [Fact]
    public void OverrideOfAScopedAlias_RebuildsItsUsers()
    {
        var fake = new Box();
        _injector.ProvideDeclared<Box>(Lifetime.Scoped, "real", _ => new());
        _injector.Alias<Box, Box>("alias", "real");
        _injector.ProvideDeclared<Box>(Lifetime.Scoped, "user", i => new(i.Invoke<Box>("alias")), uses: "alias");
        Request("user").Dispose();
        var scope = Request("user");

        _injector.OverrideValue("alias", fake);

        Assert.Same(fake, scope.Invoke<Box>("user").Items[0]);
    }

    [Fact]
    public async Task ShutdownOfATransient_StopsItsUsers()
    {
        _injector.ProvideDeclared<Box>(Lifetime.Scoped, "user", i => new(i.TryInvoke<Box>("extra", out var extra) ? [extra] : []), [Need.Optional<Box>("extra")]);
        Request("user").Dispose();
        _injector.ProvideDeclared<Box>(Lifetime.Transient, "extra", _ => new(), isNew: true);
        Request("extra").Dispose();
        var scope = Request("user");
        var user = scope.Invoke<Box>("user");

        await _injector.ShutdownAsync<Box>("extra", Token);

        Assert.NotSame(user, scope.Invoke<Box>("user"));
    }

    [Fact]
    public void OverrideOfAPlaceholder_LeavesTheValueThatAScopeHasSupplied()
    {
        var own = new Db();
        _injector.ProvidePlaceholder<Db>();
        var scope = _injector.CreateScope();
        scope.ProvideValue(own);
        var nested = scope.CreateScope();

        _injector.OverrideValue(new Db());

        Assert.Same(own, scope.Invoke<Db>());
        Assert.Same(own, nested.Invoke<Db>());
    }

    private Injector Request(string name)
    {
        var scope = _injector.CreateScope();
        scope.Invoke<Box>(name);
        return scope;
    }
}
