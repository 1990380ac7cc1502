using Microsoft.Extensions.Time.Testing;

namespace Do.Tests;

public class ShutdownTests
{
    private readonly FakeTimeProvider _clock = new();
    private readonly Injector _injector;
    private readonly Pause _pause = new();
    private readonly Log _log = [];

    public ShutdownTests()
    {
        _injector = new(new() { TimeProvider = _clock });
        _injector.Resource(_log, "db");
        _injector.Invoke<Resource>("db");
    }

    [Fact]
    public void ThrowingHook_IsReported_AndItsDisposalAndTheRestStillRun()
    {
        var error = new IOException();
        _injector.Resource(_log, "repo", "db").WithShutdown((_, _) => throw error);
        _injector.Invoke<Resource>("repo");

        var report = _injector.Shutdown();

        Assert.False(report.Succeeded);
        Assert.Equal([error, null], report.Entries.Select(entry => entry.Exception));
        Assert.Equal("repo, db", _log.ToString());
        _injector.Dispose();
    }

    [Theory]
    [InlineData("blocks")]
    [InlineData("ignores its token")]
    [InlineData("honours its token")]
    [InlineData("blocks in a token callback")]
    public async Task SlowHook_TimesOut_AndTheRestStillRun(string how)
    {
        _injector.ProvideValue(new OnShutdown(token =>
        {
            _ = how == "blocks in a token callback" ? token.Register(_pause.Wait) : default;
            if (how == "blocks")
            {
                _pause.Wait();
            }

            return _pause.WaitAsync().WaitAsync(how == "honours its token" ? token : CancellationToken.None);
        }));
        var shutdown = _injector.ShutdownAsync(Token);
        await _pause.Reached;
        Assert.Empty(_log);
        _clock.Advance(TimeSpan.FromSeconds(10));

        var report = await shutdown.Guarded();

        Assert.IsType<TimeoutException>(report.Entries[0].Exception);
        Assert.Equal(TimeSpan.FromSeconds(10), report.Entries[0].Duration);
        Assert.Null(report.Entries[1].Exception);
        _pause.Release();
    }

    [Fact]
    public async Task CallersToken_EndsTheWaiting_ButEveryHookIsAsked()
    {
        using var asked = new CountdownEvent(20);
        foreach (var n in Enumerable.Range(0, 20))
        {
            _injector.ProvideValue(Key<OnShutdown>.Named(n), new(_ =>
            {
                asked.Signal();
                return _pause.WaitAsync();
            }));
        }

        using var source = new CancellationTokenSource();
        var shutdown = _injector.ShutdownAsync(source.Token);
        await _pause.Reached;
        await source.CancelAsync();

        var report = await shutdown.Guarded();

        Assert.True(asked.Wait(Watchdog, Token));
        Assert.Equal(21, report.Entries.Count);
        Assert.All(report.Entries.Take(20), entry => Assert.IsType<OperationCanceledException>(entry.Exception));
    }

    [Fact]
    public async Task ConcurrentAndRepeatedCalls_ShareOneShutdown()
    {
        _injector.ProvideValue(new OnShutdown(_ => _pause.WaitAsync()));
        var (first, second) = (_injector.ShutdownAsync(Token), _injector.ShutdownAsync(Token));
        var disposal = _injector.DisposeAsync().AsTask();
        await _pause.Reached;
        Assert.False(second.IsCompleted || disposal.IsCompleted);
        _pause.Release();

        Assert.Same(await first.Guarded(), await second.Guarded());
        Assert.Same(await first, _injector.Shutdown());
        await disposal.Guarded();
        Assert.Single(_log);
    }

    [Fact]
    public async Task SecondCallersToken_HurriesTheSharedShutdown()
    {
        _injector.ProvideValue(new OnShutdown(_ => _pause.WaitAsync()));
        var first = _injector.ShutdownAsync(Token);
        await _pause.Reached;

        Assert.Same(await _injector.ShutdownAsync(new CancellationToken(true)).Guarded(), await first);
    }

    [Fact]
    public void Hook_MayInvokeWhatStillRunsOrIsUnbuilt_ButNothingStopped()
    {
        _injector.Resource(_log, "unbuilt", "db");
        _injector.Resource(_log, "stopped");
        _injector.Alias<IDisposable, Resource>(target: "stopped");
        _injector.Provide(_ => new Db());
        _injector.ProvideValue(new OnShutdown(_ =>
        {
            _injector.Invoke<Resource>("db");
            _injector.Invoke<Db>();
            _injector.Invoke<Resource>("unbuilt");
            Assert.Throws<ObjectDisposedException>(() => _injector.Invoke<Resource>("stopped"));
            Assert.Throws<ObjectDisposedException>(_injector.Invoke<IDisposable>);
            return Task.CompletedTask;
        }));
        _injector.Invoke<IDisposable>();
        _injector.Invoke<Db>();

        _injector.Shutdown().ThrowIfFailed();

        Assert.Equal("stopped, unbuilt, db", _log.ToString());
    }

    [Theory]
    [InlineData(Lifetime.Singleton)]
    [InlineData(Lifetime.Scoped)]
    [InlineData(Lifetime.Transient)]
    public async Task BuildInFlight_IsAwaited_ThenStoppedBeforeItsDependencies(Lifetime lifetime)
    {
        _injector.Resource(_log, "cache");
        _injector.Provide<Resource>(lifetime, "slow", i =>
        {
            _pause.Wait();
            return new(_log, "slow", i.Invoke<Resource>("db"), i.Invoke<Resource>("cache"));
        });
        var scope = _injector.CreateScope();
        var build = OnThread(() => scope.Invoke<Resource>("slow"));
        await _pause.Reached;
        var shutdown = _injector.ShutdownAsync(Token);
        _pause.Release();

        Assert.True((await shutdown.Guarded()).Succeeded);
        Assert.NotNull(await build);
        Assert.Equal("slow, cache, db", _log.ToString());
    }

    [Fact]
    public async Task BuildThatOverruns_IsReported_AndStoppedWhenItEnds()
    {
        _injector.Provide(async (_, _) =>
        {
            await _pause.WaitAsync();
            return new Resource(_log, "late");
        });
        var build = _injector.InvokeAsync<Resource>(Token).Guarded();
        var shutdown = _injector.ShutdownAsync(Token);
        _clock.Advance(TimeSpan.FromSeconds(10));

        Assert.IsType<TimeoutException>((await shutdown.Guarded()).Entries[0].Exception);
        _pause.Release();
        await Assert.ThrowsAsync<ObjectDisposedException>(() => build);
        Assert.Equal("db, late", _log.ToString());
    }

    [Fact]
    public async Task Afterwards_EverythingIsRefused()
    {
        _injector.ProvideValue(1);
        _injector.ProvideTransient(_ => new Db());
        _injector.Provide(i => new Box(i));
        _injector.Invoke<Db>();
        var kept = (Injector)_injector.Invoke<Box>().Items[0];
        _injector.Shutdown();

        Assert.Throws<ObjectDisposedException>(() => _injector.Invoke<int>());
        Assert.Throws<ObjectDisposedException>(_injector.Invoke<Db>);
        Assert.Throws<ObjectDisposedException>(() => kept.Invoke<int>());
        Assert.Throws<ObjectDisposedException>(() => _injector.TryInvoke<Clock>(out _));
        Assert.Throws<ObjectDisposedException>(() => _injector.InvokeAll<Clock>());
        Assert.Throws<ObjectDisposedException>(() => _injector.CreateScope());
        Assert.Throws<ObjectDisposedException>(() => _injector.ProvideValue(2L));
        Assert.Throws<ObjectDisposedException>(() => _injector.OverrideValue(2));
        await Assert.ThrowsAsync<ObjectDisposedException>(() => _injector.InvokeAsync<int>(Token).Guarded());
        await Assert.ThrowsAsync<ObjectDisposedException>(() => _injector.StartAsync(Token));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task BlockingCalls_DoNotDeadlock_UnderASynchronizationContext(bool dispose)
    {
        _injector.ProvideValue(new OnShutdown(async _ => await Task.Yield()));
        _injector.ProvideValue(new OnDisposeAsync(async () => await Task.Yield())).Owned();

        await OnThread(() =>
        {
            SynchronizationContext.SetSynchronizationContext(new FrozenContext());
            (dispose ? _injector.Dispose : new Action(() => _injector.Shutdown().ThrowIfFailed()))();
            return Assert.IsType<FrozenContext>(SynchronizationContext.Current);
        });

        Assert.Equal("db", _log.ToString());
    }

    [Fact]
    public void Dispose_StaysOnTheCallersThread_AlsoAfterAnAsyncService()
    {
        var thread = 0;
        _injector.ProvideValue(new OnDispose(() => thread = Environment.CurrentManagedThreadId)).Owned();
        _injector.ProvideValue(new OnDisposeAsync(async () => await Task.Yield())).Owned();

        _injector.Dispose();

        Assert.Equal(Environment.CurrentManagedThreadId, thread);
    }

    [Theory]
    [InlineData(1, false)]
    [InlineData(1, true)]
    [InlineData(2, false)]
    [InlineData(50, true)]
    public async Task Dispose_TriesEverything_ThenThrowsWhatFailed(int failures, bool isAsync)
    {
        Enumerable.Range(0, failures).ToList().ForEach(n => _injector.ProvideValue(Key<OnDispose>.Named(n), new(() => throw new IOException())).Owned());

        var error = isAsync ? await Record.ExceptionAsync(async () => await _injector.DisposeAsync()) : Record.Exception(_injector.Dispose);

        Assert.Equal(failures, ((error as AggregateException)?.InnerExceptions.ToList() ?? [error!]).OfType<IOException>().Count());
        Assert.Equal("db", _log.ToString());
        Assert.False(_injector.Shutdown().Succeeded);
    }

    [Theory]
    [InlineData("Dispose", "Dispose")]
    [InlineData("Dispose", "DisposeAsync")]
    [InlineData("Shutdown", "Dispose")]
    [InlineData("Shutdown", "DisposeAsync")]
    public async Task Hook_ThatClosesTheInjector_DoesNotHang(string outer, string inner)
    {
        _injector.ProvideValue<object>(inner == "Dispose" ? new OnDispose(_injector.Dispose) : new OnDisposeAsync(async () =>
        {
            await Task.Yield();
            await _injector.DisposeAsync();
        })).Owned();

        await OnThread(() =>
        {
            (outer == "Dispose" ? _injector.Dispose : new Action(() => _injector.Shutdown().ThrowIfFailed()))();
            return 0;
        });

        Assert.Equal("db", _log.ToString());
    }

    [Fact]
    public async Task Provider_ThatShutsTheInjectorDown_DoesNotHang()
    {
        _injector.Provide(i => new Resource(_log, "self", i.Shutdown()));

        await Assert.ThrowsAsync<ObjectDisposedException>(() => OnThread(_injector.Invoke<Resource>));

        Assert.Equal("db, self", _log.ToString());
    }

    [Fact]
    public void Hook_MayInvokeAnUnusedAlias_AndADisplacedDependency()
    {
        _injector.Alias<IDisposable, Resource>(target: "db");
        _injector.ProvideValue(1);
        _injector.Provide(i => new Box(i.Invoke<int>()));
        _injector.Provide(i =>
        {
            var box = i.Invoke<Box>();
            return new OnDispose(() => Assert.Equal([box, i.Invoke<Resource>("db")], new object[] { i.Invoke<Box>(), i.Invoke<IDisposable>() }));
        });
        _injector.Invoke<OnDispose>();
        _injector.OverrideValue(2);

        Assert.True(_injector.Shutdown().Succeeded);
    }

    [Fact]
    public void Hook_MayBuildATransient_WhichNobodyCanAfterwards()
    {
        _injector.ProvideTransient(_ => new Db());
        _injector.Invoke<Db>();
        _injector.ProvideValue(new OnDispose(() => _log.Enqueue(_injector.Invoke<Db>().GetType().Name))).Owned();

        _injector.Dispose();

        Assert.Equal("Db, db", _log.ToString());
        Assert.Throws<ObjectDisposedException>(_injector.Invoke<Db>);
    }

    [Fact]
    public void Hook_ThatReturnsAfterItsTimeout_IsStillReported()
    {
        _injector.ProvideValue(new OnDispose(() => _clock.Advance(TimeSpan.FromSeconds(11)))).Owned();

        Assert.IsType<TimeoutException>(_injector.Shutdown().Entries[0].Exception);
    }
}
