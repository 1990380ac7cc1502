namespace Do.Tests;

public class OpenedByProviderTests
{
    private readonly Injector _injector = new();
    private readonly Log _log = [];

    [Theory]
    [InlineData(Lifetime.Singleton)]
    [InlineData(Lifetime.Scoped)]
    [InlineData(Lifetime.Transient)]
    public void Override_ReachesThroughTheScope(Lifetime lifetime)
    {
        _injector.Provide<int>(lifetime, default, _ => 1);
        _injector.CreateScope().Invoke<int>();
        _injector.Provide(i =>
        {
            using var scope = i.CreateScope();
            return new Port(scope.CreateScope().Invoke<int>());
        });
        _injector.Invoke<Port>();

        _injector.Override(_ => 2);

        Assert.Equal(2, _injector.Invoke<Port>().Number);
    }

    [Fact]
    public async Task Shutdown_LeavesTheScopeOpen_UntilTheBuildEnds()
    {
        var pause = new Pause();
        _injector.Resource(_log, Lifetime.Scoped, "connection");
        _injector.Provide(async (i, _) =>
        {
            i.CreateScope().Invoke<Resource>("connection");
            await pause.WaitAsync();
            _log.Enqueue("built");
            return new Db();
        });
        var build = _injector.InvokeAsync<Db>(Token).Guarded();
        await pause.Reached;
        var shutdown = _injector.ShutdownAsync(Token);
        pause.Release();
        await Task.WhenAll(build, shutdown).Guarded();

        Assert.Equal("built, connection", _log.ToString());
    }

    [Fact]
    public void Transient_ThatInvokesItsKeyInAnotherScope_IsNoCycle()
    {
        _injector.ProvideTransient(i =>
        {
            using var scope = i.CreateScope();
            scope.ProvideValue(1);
            return i.Has<int>() ? new Resource(_log, "inner") : new(_log, "outer", scope.Invoke<Resource>());
        });

        Assert.All(Enumerable.Range(0, 3), _ => Assert.Single(_injector.Invoke<Resource>().Uses));
    }
}
