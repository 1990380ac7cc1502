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
}
