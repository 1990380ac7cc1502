namespace Do.Tests;

/// <summary>A change finds the same instances, whichever path built them.</summary>
public class ChangeTests
{
    private readonly Injector _injector = new();

    [Theory]
    [InlineData(0)]
    [InlineData(2)]
    public async Task KeptTransientBuiltOnAnOverriddenOne_IsNoLongerChecked(int earlierScopes)
    {
        _injector.ProvideDeclared<Checked>(Lifetime.Transient, "low", _ => new(), isNew: true);
        _injector.ProvideDeclared<Checked>(Lifetime.Transient, "high", i => new(uses: i.Invoke<Checked>("low")), isNew: true, "low");
        Enumerable.Range(0, earlierScopes).ToList().ForEach(_ => _injector.CreateScope().Invoke<Checked>("high"));
        var scope = _injector.CreateScope();
        scope.Invoke<Checked>("high");

        _injector.Override<Checked>("low", _ => new());

        Assert.Empty((await scope.HealthCheckAsync(Token)).Entries);
    }

    [Fact]
    public void OverrideOfATransientThatOnlyLinksHaveUsed_RebuildsItsUser()
    {
        _injector.ProvideDeclared<Box>(Lifetime.Transient, "part", _ => new(), isNew: true);
        _injector.ProvideDeclared<Box>(Lifetime.Scoped, "user", i => new(i.Invoke<Box>("part")), isNew: true, "part");
        using (_injector.Override<Box>("part", _ => new()))
        {
            _injector.CreateScope().Invoke<Box>("user");
        }

        _injector.Invoke<Box>("part");
        var (scope, fake) = (_injector.CreateScope(), new Box());
        scope.Invoke<Box>("user");

        _injector.OverrideValue("part", fake);

        Assert.Same(fake, scope.Invoke<Box>("user").Items[0]);
    }

    [Fact]
    public void OverrideOfAPlaceholder_LeavesAScopeWhatItSupplied()
    {
        _injector.ProvidePlaceholder<Box>();
        var (scope, supplied) = (_injector.CreateScope(), new Box());
        scope.ProvideValue(supplied);
        var nested = scope.CreateScope();

        _injector.Override(_ => new Box());

        Assert.All([scope, nested], from => Assert.Same(supplied, from.Invoke<Box>()));
    }
}
