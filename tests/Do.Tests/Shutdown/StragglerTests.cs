using Microsoft.Extensions.Time.Testing;

namespace Do.Tests;

/// <summary>Builds and instances that a shutdown, or their caller, did not wait for.</summary>
public class StragglerTests
{
    private readonly FakeTimeProvider _clock = new();
    private readonly Injector _injector;
    private readonly Pause _pause = new();
    private readonly Log _log = [];

    public StragglerTests() => _injector = new(new() { TimeProvider = _clock });

    [Fact]
    public async Task LateForwarder_DoesNotStopTheInstanceAgain()
    {
        _injector.Resource(_log, "db");
        _injector.Provide<IDisposable>(async (i, _) =>
        {
            var db = i.Invoke<Resource>("db");
            await _pause.WaitAsync();
            return db;
        });
        var build = _injector.InvokeAsync<IDisposable>(Token).Guarded();
        await _pause.Reached;
        await ShutdownPastTheTimeoutAsync();
        _pause.Release();

        await Assert.ThrowsAsync<ObjectDisposedException>(() => build);
        Assert.Equal("db", _log.ToString());
    }

    [Fact]
    public async Task BuildsInManyScopes_ShareOneTimeout()
    {
        _injector.ProvideScoped((_, _) => new TaskCompletionSource<Db>().Task);
        Enumerable.Range(0, 8).ToList().ForEach(_ => _injector.CreateScope().InvokeAsync<Db>(Token).AsTask());

        Assert.Equal(8, (await ShutdownPastTheTimeoutAsync()).Entries.Count(entry => entry.Exception is TimeoutException));
    }

    [Fact]
    public async Task AsyncProvider_ThatShutsDown_IsNotWaitedFor()
    {
        _injector.Provide(async (i, _) =>
        {
            await Task.Yield();
            return new Resource(_log, $"{(await i.ShutdownAsync(Token)).Succeeded}");
        });

        await Assert.ThrowsAsync<ObjectDisposedException>(() => _injector.InvokeAsync<Resource>(Token).Guarded());
        Assert.Equal("True", _log.ToString());
    }

    [Fact]
    public async Task FailedBuild_WaitsForItsTransientsHook_OnlyUntilTheTimeout()
    {
        _injector.ProvideTransient(_ => new OnShutdown(_ => _pause.WaitAsync()));
        _injector.Provide<Db>(i => throw new IOException($"{i.Invoke<OnShutdown>()}"));
        var build = OnThread(_injector.Invoke<Db>);
        await _pause.Reached;
        _clock.Advance(TimeSpan.FromSeconds(10));

        await Assert.ThrowsAsync<ProviderException>(() => build);
    }

    [Fact]
    public async Task RootTransient_WhoseCallerLeft_IsStopped()
    {
        var stopped = new Pause();
        using var source = new CancellationTokenSource();
        _injector.ProvideTransient(async (_, _) =>
        {
            await _pause.WaitAsync();
            return new OnDispose(() => stopped.WaitAsync());
        });
        var call = _injector.InvokeAsync<OnDispose>(source.Token).Guarded();
        await source.CancelAsync();

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => call);
        _pause.Release();
        await stopped.Reached;
    }

    private Task<ShutdownReport> ShutdownPastTheTimeoutAsync()
    {
        var shutdown = _injector.ShutdownAsync(Token);
        _clock.Advance(TimeSpan.FromSeconds(10));
        return shutdown.Guarded();
    }
}
