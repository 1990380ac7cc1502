using System.Runtime.CompilerServices;

namespace Do.Tests;

public class OwnershipTests
{
    private readonly Injector _injector = new();
    private readonly Log _log = [];

    [Fact]
    public void BuiltService_GetsItsHooksThenOneDisposal()
    {
        _injector.Provide<object>(_ => new Everything(_log)).WithShutdown(Note);
        _injector.Invoke<object>();

        _injector.Shutdown();
        _injector.Dispose();

        Assert.Equal("hook, shutdown, disposeAsync", _log.ToString());
    }

    [Theory]
    [InlineData("default", "hook, shutdown")]
    [InlineData("owned", "hook, shutdown, disposeAsync")]
    [InlineData("borrowed", "")]
    public void Value_IsDisposedOnlyIfOwned(string ownership, string expected)
    {
        var registration = _injector.ProvideValue(new Everything(_log)).WithShutdown(Note);
        _ = ownership switch { "owned" => registration.Owned(), "borrowed" => registration.Borrowed(), _ => registration };
        _injector.Provide<IDisposable>(i => i.Invoke<Everything>());
        _injector.Invoke<IDisposable>();

        _injector.Dispose();

        Assert.Equal(expected, _log.ToString());
    }

    [Theory]
    [InlineData(Lifetime.Singleton)]
    [InlineData(Lifetime.Scoped)]
    [InlineData(Lifetime.Transient)]
    public void Borrowed_IsLeftAlone_AlsoWhenForwarded(Lifetime lifetime)
    {
        _injector.Resource(_log, lifetime, "db").Borrowed();
        _injector.Provide<IDisposable>(lifetime, default, i => i.Invoke<Resource>("db"));
        _injector.CreateScope().Invoke<IDisposable>();
        _injector.CreateScope().Invoke<IDisposable>();

        _injector.Dispose();

        Assert.Empty(_log);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(100)]
    public void ForwardedInstance_IsDisposedOnce_AfterItsUsers(int others)
    {
        _injector.Resource(_log, "db");
        _injector.Resource(_log, "user", "db");
        _injector.Provide<IDisposable>(i => i.Invoke<Resource>("db"));
        _injector.ProvideScoped<object>(i => i.Invoke<Resource>("db"));
        _injector.ProvideTransient<object>("transient", i => i.Invoke<Resource>("db"));
        _injector.Invoke<Resource>("user");
        Enumerable.Range(0, others).ToList().ForEach(n => _injector.ProvideValue(Key<int>.Named(n), n));
        _injector.Invoke<IDisposable>();
        using (var scope = _injector.CreateScope())
        {
            scope.Invoke<object>();
            scope.Invoke<object>("transient");
            scope.Invoke<object>("transient");
        }

        Assert.Empty(_log);
        _injector.Dispose();
        Assert.Equal("user, db", _log.ToString());
    }

    [Fact]
    public void Transient_BelongsToItsScope()
    {
        var count = 0;
        _injector.ProvideTransient(_ => new Resource(_log, $"t{++count}"));
        _injector.Invoke<Resource>();
        using (var scope = _injector.CreateScope())
        {
            scope.Invoke<Resource>();
            scope.Invoke<Resource>();
        }

        _injector.Dispose();

        Assert.Equal("t3, t2", _log.ToString());
    }

    [Fact]
    public void Transient_MadeForASingleton_BelongsToIt_ButLaterOnesToTheCaller()
    {
        var count = 0;
        _injector.ProvideTransient(_ => new Resource(_log, $"t{++count}"));
        _injector.Provide("owner", i => new Resource(_log, "owner", i, i.Invoke<Resource>(), i.Invoke<Resource>()));
        using (var scope = _injector.CreateScope())
        {
            ((Injector)scope.Invoke<Resource>("owner").Uses[0]).Invoke<Resource>();
        }

        Assert.Empty(_log);
        _injector.Dispose();
        Assert.Equal("owner, t2, t1", _log.ToString());
    }

    [Fact]
    public void Transients_OfAFailedSingleton_AreDisposedAtOnce()
    {
        _injector.Resource(_log, Lifetime.Transient, "connection");
        _injector.Resource(_log, "repo", "connection", "missing");

        Assert.Throws<ServiceNotFoundException>(() => _injector.Invoke<Resource>("repo"));
        Assert.Equal("connection", _log.ToString());
        _injector.Dispose();
        Assert.Single(_log);
    }

    [Fact]
    public void Transients_OfFailedAttempts_DoNotPileUp()
    {
        var made = new List<WeakReference>();
        _injector.ProvideTransient(_ => new Resource(_log, "connection"));
        _injector.Provide<Db>(i =>
        {
            made.AddRange(Enumerable.Range(0, made.Count == 0 ? 2 : 1).Select(_ => new WeakReference(i.Invoke<Resource>())));
            throw new IOException();
        });
        for (var attempt = 0; attempt < 100; attempt++)
        {
            Assert.Throws<ProviderException>(_injector.Invoke<Db>);
        }

        Assert.True(IsCollected(made[0]));
        Assert.InRange(made.Count(reference => reference.IsAlive), 0, 16);
    }

    [Fact]
    public void CallersTransient_IsNotKept()
    {
        _injector.ProvideTransient(_ => new Resource(_log, "t"));
        _injector.Provide(i => new Box(i));
        var kept = (Injector)_injector.Invoke<Box>().Items[0];

        Assert.All(new[] { _injector, _injector, kept, kept }, from => Assert.True(IsCollected(Invoke(from))));

        [MethodImpl(MethodImplOptions.NoInlining)]
        static WeakReference Invoke(Injector from) => new(from.Invoke<Resource>());
    }

    [Fact]
    public void Injector_AsAService_DoesNotOwnItself()
    {
        _injector.ProvideScoped(_ => _injector);
        using (var scope = _injector.CreateScope())
        {
            scope.Invoke<Injector>();
        }

        Assert.NotNull(_injector.CreateScope());
    }

    [Fact]
    public void Transient_MadeThroughACapturedRoot_BelongsToTheSingletonToo()
    {
        _injector.Resource(_log, Lifetime.Transient, "connection");
        _injector.Invoke<Resource>("connection");
        _injector.Provide(_ => new Box(_injector.Invoke<Resource>("connection")));
        _injector.Invoke<Box>();

        _injector.Dispose();

        Assert.Equal("connection", _log.ToString());
    }

    [Fact]
    public void Transient_ThatIsDisposableOnlySometimes_IsOwnedThen()
    {
        var builds = 0;
        _injector.ProvideTransient<object>(_ => ++builds < 3 ? new Db() : new Resource(_log, "third"));
        using (var scope = _injector.CreateScope())
        {
            Enumerable.Range(0, 3).ToList().ForEach(_ => scope.Invoke<object>());
        }

        Assert.Equal("third", _log.ToString());
    }

    private ValueTask Note(object service, CancellationToken token)
    {
        _log.Enqueue("hook");
        return default;
    }
}
