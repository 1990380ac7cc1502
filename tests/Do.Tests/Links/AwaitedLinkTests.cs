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

    private void Warm(Lifetime lifetime)
    {
        _injector.Provide<Box>("db", _ => new());
        _injector.ProvideDeclared<Box>(lifetime, "user", i =>
        {
            _inUser?.Invoke();
            return new(i.Invoke<Box>("db"));
        },
        uses: "db");
        _injector.CreateScope().Invoke<Box>("user");
    }
}
