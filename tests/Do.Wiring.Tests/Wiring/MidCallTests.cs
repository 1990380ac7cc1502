namespace Do.Wiring.Tests;

/// <summary>A constructor changes the injector while generated links are halfway through a call.</summary>
public sealed class MidCallTests
{
    private readonly Injector _injector = new();
    private readonly Trap _trap = new();
    private readonly Db _fake = new();
    private readonly Injector _scope;

    public MidCallTests()
    {
        _injector.ProvideValue(_trap);
        _injector.Provide<Db>();
        _injector.ProvideTransient<Trigger>();
        _injector.ProvideScoped<Conn>();
        _injector.ProvideTransient<Pair<Trigger, Conn>>("transient");
        _injector.ProvideScoped<Pair<Trigger, Conn>>();
        _injector.ProvideScoped<Pair<Db, Trigger>>();
        using (var first = _injector.CreateScope())
        {
            _ = (first.Invoke<Pair<Trigger, Conn>>("transient"), first.Invoke<Pair<Trigger, Conn>>(), first.Invoke<Pair<Db, Trigger>>());
        }

        (_scope, _trap.Disposals) = (_injector.CreateScope(), 0);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void ScopedServiceReachedAfterAnOverride_IsBuiltOnTheFake(bool onScope)
    {
        _trap.Action = () => (onScope ? _scope : _injector).OverrideValue(_fake);

        _scope.Invoke<Pair<Trigger, Conn>>("transient");

        Assert.Same(_fake, _scope.Invoke<Conn>().Db);
    }

    [Fact]
    public void ScopedServiceBuiltAfterTheScopeWasUnlinked_IsStillADependency()
    {
        _trap.Action = () => _ = (_scope.ProvideValue(new Mailer()), _scope.Invoke<Conn>());
        _scope.Invoke<Pair<Trigger, Conn>>();

        _injector.OverrideValue(_fake);

        Assert.Same(_fake, _scope.Invoke<Pair<Trigger, Conn>>().Second.Db);
    }

    [Fact]
    public void ScopedServiceReachedAfterARegistration_GetsIt()
    {
        var mailer = new Mailer();
        _injector.ProvideScoped<Notifier>();
        _injector.ProvideTransient<Pair<Trigger, Notifier>>();
        _injector.CreateScope().Invoke<Pair<Trigger, Notifier>>();
        _trap.Action = () => _injector.ProvideValue(mailer);

        Assert.Same(mailer, _scope.Invoke<Pair<Trigger, Notifier>>().Second.Mailer);
    }

    [Theory]
    [InlineData(false, false)]
    [InlineData(false, true)]
    [InlineData(true, false)]
    [InlineData(true, true)]
    public async Task ScopedServiceThatTurnsAsyncUnderInvokeAsync_IsWaitedFor(bool isWarm, bool onScope)
    {
        var fake = new Conn(_fake);
        _injector.ProvideScoped<Pair<Trigger, Conn>>("user");
        _ = isWarm ? _injector.CreateScope().Invoke<Pair<Trigger, Conn>>("user") : null;
        _trap.Action = () => (onScope ? _scope : _injector).Override<Conn>(async (_, _) =>
        {
            await Task.Yield();
            return fake;
        });

        Assert.Same(fake, (await _scope.InvokeAsync<Pair<Trigger, Conn>>("user", Token).Guarded()).Second);
    }

    [Fact]
    public void BuildThatWentStale_IsNotCached()
    {
        _trap.Action = () => _injector.OverrideValue(_fake);

        _scope.Invoke<Pair<Db, Trigger>>();

        Assert.Same(_fake, _scope.Invoke<Pair<Db, Trigger>>().First);
    }

    [Fact]
    public void BuildThatOutlastsItsScope_IsDisposedAndRefused()
    {
        _trap.Action = _scope.Dispose;

        Assert.Throws<ObjectDisposedException>(_scope.Invoke<Pair<Db, Trigger>>);
        Assert.Equal(1, _trap.Disposals);
    }

    internal sealed class Trap
    {
        public Action? Action { get; set; }

        public int Disposals { get; set; }
    }

    internal sealed class Trigger
    {
        public Trigger(Trap trap)
        {
            (var action, trap.Action) = (trap.Action, null);
            action?.Invoke();
        }
    }

    internal sealed record Conn(Db Db);

    internal sealed record Notifier(Mailer? Mailer = null);

    internal sealed record Pair<TFirst, TSecond>(TFirst First, TSecond Second, Trap Trap) : IDisposable
    {
        public void Dispose() => Trap.Disposals++;
    }
}
