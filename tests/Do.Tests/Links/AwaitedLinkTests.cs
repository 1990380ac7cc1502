namespace Do.Tests;

/// <summary>Under <c>InvokeAsync</c> a synchronous provider may wait for an async singleton, whether or not it is linked.</summary>
public class AwaitedLinkTests
{
    private readonly Injector _injector = new();
    private Action? _inUser;

    [Theory]
    [InlineData(Lifetime.Scoped)]
    [InlineData(Lifetime.Transient)]
    public async Task SingletonThatTurnsAsyncDuringTheCall_IsWaitedFor(Lifetime lifetime)
    {
        var fake = new Box();
        Warm(lifetime);
        _inUser = () => _injector.Override<Box>("db", (_, _) => Task.FromResult(fake));

        Assert.Same(fake, (await _injector.CreateScope().InvokeAsync<Box>("user", Token)).Items[0]);
    }

    [Theory]
    [InlineData(Lifetime.Scoped)]
    [InlineData(Lifetime.Transient)]
    public async Task AsyncSingletonFromACapturedInjector_IsWaitedForOnlyUnderInvokeAsync(Lifetime lifetime)
    {
        _injector.Provide<Db>((_, _) => Task.FromResult(new Db()));
        _injector.Provide<Clock>((_, _) => Task.FromResult(new Clock()));
        Warm(lifetime);

        _inUser = () => _injector.Invoke<Db>();
        await _injector.CreateScope().InvokeAsync<Box>("user", Token);

        _inUser = () => _injector.Invoke<Clock>();
        Assert.Throws<InjectorException>(() => _injector.CreateScope().Invoke<Box>("user"));
    }

    [Theory]
    [InlineData(Lifetime.Scoped)]
    [InlineData(Lifetime.Transient)]
    public async Task AsyncServiceThatIsNoSingleton_IsStillRefusedToALambda(Lifetime lifetime)
    {
        _injector.Provide<Db>(lifetime, default, (_, _) => Task.FromResult(new Db()));
        var scope = Warm(Lifetime.Scoped).CreateScope();
        _inUser = () => scope.Invoke<Db>();

        await Assert.ThrowsAsync<InjectorException>(() => scope.InvokeAsync<Box>("user", Token).Guarded());
    }

    [Fact]
    public async Task CallThatMeetsAnotherBuild_ReturnsWithoutBlocking()
    {
        var (scope, pause) = (Warm(Lifetime.Scoped).CreateScope(), new Pause());
        _inUser = pause.Wait;
        var first = OnThread(() => scope.Invoke<Box>("user"));
        await pause.Reached;

        var second = await OnWarmThread(() => scope.InvokeAsync<Box>("user", Token).AsTask());
        pause.Release();

        Assert.Same(await first, await second.Guarded());
    }

    [Fact]
    public async Task CallThatMeetsAnAsyncOverride_ReturnsWithoutBlocking()
    {
        var (scope, pause) = (Warm(Lifetime.Scoped).CreateScope(), new Pause());
        _injector.Override<Box>("db", async (_, _) =>
        {
            await pause.WaitAsync();
            return new();
        });

        var call = await OnWarmThread(() => scope.InvokeAsync<Box>("user", CancellationToken.None).AsTask());
        pause.Release();

        await call.Guarded();
    }

    [Fact]
    public async Task CallAfterAFailedBuild_IsLinkedAgain()
    {
        var (scope, isLinked) = (Warm(Lifetime.Scoped).CreateScope(), false);
        _injector.ProvideScoped<Db>(_ => throw new IOException());
        Assert.Throws<ProviderException>(scope.Invoke<Db>);
        _inUser = () => isLinked = Declared.IsLinked();

        await scope.InvokeAsync<Box>("user", Token);

        Assert.True(isLinked);
    }

    // A thread links nothing until it has ended a tracked build.
    private static Task<T> OnWarmThread<T>(Func<T> work) => OnThread(() =>
    {
        Chain().Invoke<Db>();
        return work();
    });

    private Injector Warm(Lifetime lifetime)
    {
        _injector.Provide<Box>("db", _ => new());
        _injector.ProvideDeclared<Box>(lifetime, "user", i =>
        {
            _inUser?.Invoke();
            return new(i.Invoke<Box>("db"));
        },
        uses: "db");
        _injector.CreateScope().Invoke<Box>("user");
        return _injector;
    }
}
