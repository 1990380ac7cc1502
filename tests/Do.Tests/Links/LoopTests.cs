namespace Do.Tests;

public class LoopTests
{
    private readonly Injector _injector = new();

    [Fact]
    public void LoopEnteredAtADeclaredTransient_IsShownOnce()
    {
        _injector.ProvideDeclared<Box>(Lifetime.Transient, "a", i => new(i.Invoke<Box>("b")), uses: "b");
        _injector.ProvideDeclared<Box>(Lifetime.Singleton, "b", i => new(i.Invoke<Box>("a")), uses: "a");

        var error = Assert.Throws<CircularDependencyException>(() => _injector.Invoke<Box>("a"));

        Assert.Equal(["Box \"a\"", "Box \"b\"", "Box \"a\""], error.Path);
    }
}
