namespace Do.Tests;

public class LinkRaceTests
{
    [Fact]
    public async Task TwoThreadsAndAnOverride_LeaveEachScopeOneFreshGraph()
    {
        var injector = new Injector();
        injector.ProvideValue("db", new Box());
        injector.ProvideDeclared<Box>(Lifetime.Scoped, "repo", i => new(i.Invoke<Box>("db")), isNew: true, "db");
        injector.ProvideDeclared<Box>(Lifetime.Scoped, "handler", i => new(i.Invoke<Box>("repo")), isNew: true, "repo");
        var scopes = Enumerable.Range(0, 2000).Select(_ => injector.CreateScope()).ToArray();
        using var together = new Barrier(2);
        Box[] Race(string name, bool overrides) => [.. scopes.Select((scope, n) =>
        {
            together.SignalAndWait(Token);
            _ = overrides && n % 100 == 99 ? injector.OverrideValue("db", new Box()) : null;
            var box = scope.Invoke<Box>(name);
            together.SignalAndWait(Token);
            Assert.Same(injector.Invoke<Box>("db"), ((Box)scope.Invoke<Box>("handler").Items[0]).Items[0]);
            return box;
        })];

        var seen = await Task.WhenAll(OnThread(() => Race("handler", false)), OnThread(() => Race("repo", true)));

        Assert.All(Enumerable.Range(0, scopes.Length).Where(n => n % 100 != 99), n => Assert.Same(seen[1][n], seen[0][n].Items[0]));
    }

    [Fact]
    public void DecoratorAddedWhileAProviderLinksItsInput_IsNotMissed()
    {
        var (injector, name) = (new Injector(), new Tripwire());
        injector.ProvideValue(Key<Box>.Named(name), new Box());
        injector.ProvideDeclared<Box>(Lifetime.Transient, "part", i => new(i.Invoke(Key<Box>.Named(name))), isNew: true, Key<Box>.Named(name));
        injector.Alias<Box, Box>("alias", "part");
        injector.Invoke<Box>("alias");
        injector.Provide<Box>("user", i => new(i.Invoke<Box>("alias")));
        name.OnLookup = () => injector.Decorate<Box>("part", (_, _) => new("decorated"));

        injector.Invoke<Box>("user");

        Assert.Equal(["decorated"], ((Box)injector.Invoke<Box>("user").Items[0]).Items);
    }

    // A name that acts in the middle of a lookup, as another thread might.
    private sealed class Tripwire
    {
        public Action? OnLookup { get; set; }

        public override int GetHashCode()
        {
            (var action, OnLookup) = (OnLookup, null);
            action?.Invoke();
            return 0;
        }
    }
}
