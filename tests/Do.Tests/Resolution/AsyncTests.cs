namespace Do.Tests;

public class AsyncTests
{
    private readonly Injector _injector = new();
    private readonly Pause _pause = new();
    private int _builds;

    [Fact]
    public async Task Callers_ShareOneBuild_AndInvokeWorksAfterwards()
    {
        ProvideSlowDb();
        var (first, second) = (_injector.InvokeAsync<Db>(Token).Guarded(), _injector.InvokeAsync<Db>(Token).Guarded());
        _pause.Release();

        Assert.Same(await first, await second);
        Assert.Same(await first, _injector.Invoke<Db>());
        Assert.Equal(1, _builds);
    }

    [Fact]
    public async Task CallersToken_EndsOnlyThatWait()
    {
        ProvideSlowDb();
        using var source = new CancellationTokenSource();
        var (starter, joiner) = (_injector.InvokeAsync<Db>(source.Token).Guarded(), _injector.InvokeAsync<Db>(source.Token).Guarded());
        var patient = _injector.InvokeAsync<Db>(Token).Guarded();
        await source.CancelAsync();

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => starter);
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => joiner);
        _pause.Release();
        Assert.NotNull(await patient);
        Assert.Equal(1, _builds);
    }

    [Fact]
    public async Task Shutdown_CancelsTheProvidersToken()
    {
        ProvideSlowDb();
        var caller = _injector.InvokeAsync<Db>(Token).Guarded();
        await _pause.Reached;

        Assert.True((await _injector.ShutdownAsync(Token).Guarded()).Succeeded);
        Assert.IsType<OperationCanceledException>((await Assert.ThrowsAsync<ProviderException>(() => caller)).InnerException, exactMatch: false);
    }

    [Fact]
    public void Invoke_BeforeItIsBuilt_NamesTheFix()
    {
        ProvideSlowDb();
        _injector.Provide(i => new Repo(i.Invoke<Db>()));

        var error = Assert.Throws<InjectorException>(_injector.Invoke<Repo>);

        Assert.Contains("InvokeAsync", error.Message);
        Assert.Contains("StartAsync", error.Message);
        Assert.Equal(["Repo", "Db"], error.Path);
        Assert.Equal(0, _builds);
    }

    [Theory]
    [InlineData(Lifetime.Singleton)]
    [InlineData(Lifetime.Scoped)]
    [InlineData(Lifetime.Transient)]
    public async Task SynchronousProvider_UnderInvokeAsync_WaitsWithoutBlockingTheCaller(Lifetime lifetime)
    {
        ProvideSlowDb();
        _injector.Provide<Repo>(lifetime, default, i => new(i.Invoke<Db>()));
        _injector.Provide<Api>(lifetime, default, i => new(i.Invoke<Repo>()));

        var api = _injector.CreateScope().InvokeAsync<Api>(Token).Guarded();
        await _pause.Reached;
        _pause.Release();

        Assert.Same((await api).Repo.Db, _injector.Invoke<Db>());
    }

    [Fact]
    public async Task AsyncProvider_RunsWithoutTheCallersContext()
    {
        _injector.Provide((_, _) => Task.FromResult(new Box(SynchronizationContext.Current is null)));

        var box = await OnThread(() =>
        {
            SynchronizationContext.SetSynchronizationContext(new FrozenContext());
            return _injector.InvokeAsync<Box>(Token).AsTask().Result;
        });

        Assert.Equal([true], box.Items);
    }

    [Fact]
    public async Task FailedAsyncBuild_IsWrappedOnce_AndRetried()
    {
        _injector.Provide(async (_, _) =>
        {
            await Task.Yield();
            return ++_builds == 1 ? throw new IOException() : new Db();
        });
        _injector.Provide(async (i, token) => new Repo(await i.InvokeAsync<Db>(token)));

        var error = await Assert.ThrowsAsync<ProviderException>(() => _injector.InvokeAsync<Repo>(Token).Guarded());

        Assert.IsType<IOException>(error.InnerException);
        Assert.Equal(["Repo", "Db"], error.Path);
        Assert.NotNull(await _injector.InvokeAsync<Repo>(Token));
    }

    [Fact]
    public async Task AsyncScopedAndTransient_KeepTheirLifetimes()
    {
        _injector.ProvideScoped((_, _) => Task.FromResult(new Db()));
        _injector.ProvideTransient((_, _) => Task.FromResult(new Port(++_builds)));
        var scope = _injector.CreateScope();

        Assert.Same(await scope.InvokeAsync<Db>(Token), scope.Invoke<Db>());
        Assert.NotSame(scope.Invoke<Db>(), await _injector.CreateScope().InvokeAsync<Db>(Token));
        Assert.NotEqual(await scope.InvokeAsync<Port>(Token), await scope.InvokeAsync<Port>(Token));
        Assert.Throws<InjectorException>(() => scope.Invoke<Port>());
    }

    [Fact]
    public async Task CallersToken_EndsTheWait_ForASynchronousProviderThatHasWorkedBefore()
    {
        using var source = new CancellationTokenSource();
        ProvideSlowDb();
        _injector.ProvideScoped(i => i.Has<int>() ? new Box(i.Invoke<Db>()) : new());
        _injector.CreateScope().Invoke<Box>();
        _injector.ProvideValue(1);
        var call = (await OnThread(() => new[] { _injector.CreateScope().InvokeAsync<Box>(source.Token).AsTask() }))[0];
        await source.CancelAsync();

        await Assert.ThrowsAnyAsync<OperationCanceledException>(call.Guarded);
        _pause.Release();
    }

    private void ProvideSlowDb() => _injector.Provide(async (_, token) =>
    {
        Interlocked.Increment(ref _builds);
        await _pause.WaitAsync().WaitAsync(token);
        return new Db();
    });
}
