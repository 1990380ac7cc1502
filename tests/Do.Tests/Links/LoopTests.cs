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

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task LoopThroughAScopesOwnSingleton_IsFoundBeforeASecondLapMeetsAScopedService(bool isWarm)
    {
        _injector.ProvideScoped<Box>("scoped", _ => new());
        _injector.Provide<Box>("b", _ => new());
        _injector.ProvideDeclared<Box>(Lifetime.Transient, "a", i => new(i.Invoke<Box>("scoped"), i.Invoke<Box>("b")), isNew: true, uses: ["scoped", "b"]);
        var scope = _injector.CreateScope();
        scope.Override<Box>("b", i => new(i.Invoke<Box>("a")));

        var error = await OnThread(() =>
        {
            if (isWarm)
            {
                _injector.CreateScope().Invoke<Box>("a");
            }

            return Record.Exception(() => scope.Invoke<Box>("a"));
        });

        Assert.Equal(["Box \"a\"", "Box \"b\"", "Box \"a\""], Assert.IsType<CircularDependencyException>(error).Path);
    }

    [Fact]
    public async Task LoopThroughAWorkerAndALinkedService_IsFoundOnALaterBuild()
    {
        Injector? looping = null;
        _injector.ProvideDeclared<Box>(Lifetime.Scoped, "b", _ => new(looping is null ? [] : [looping.Invoke<Box>("a")]), isNew: true);
        _injector.ProvideScoped<Box>("a", i => new(OnThread(() =>
        {
            // A thread links nothing until it has built something.
            Chain().Invoke<Db>();
            return i.Invoke<Box>("b");
        }).GetAwaiter().GetResult()));

        var error = await OnThread(() =>
        {
            _injector.CreateScope().Invoke<Box>("a");
            return Record.Exception(() => (looping = _injector.CreateScope()).Invoke<Box>("a"));
        });

        Assert.Equal(["Box \"a\"", "Box \"b\"", "Box \"a\""], Assert.IsType<CircularDependencyException>(error).Path);
    }
}
