namespace Do.Tests;

/// <summary>A provider that completes a task runs that task's continuations on its own stack. They are no part of its build.</summary>
public class InlineContinuationTests
{
    private readonly Injector _injector = new();
    private readonly TaskCompletionSource _entered = new();
    private readonly Pause _pause = new();
    private readonly Log _log = [];

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task CallerThatResumesInsideTheProvider_SharesTheBuild(bool isAsync)
    {
        var second = Inside(() => _injector.InvokeAsync<Resource>().AsTask());
        var first = Start(isAsync);
        await _pause.Reached;
        _pause.Release();

        Assert.Same(await first, await second.Unwrap().Guarded());
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task ShutdownThatBeginsInsideTheProvider_AwaitsTheBuild(bool isAsync)
    {
        var shutdown = Inside(() => _injector.ShutdownAsync());
        var build = Start(isAsync);
        await _pause.Reached;
        _pause.Release();
        await Task.WhenAll(build, shutdown.Unwrap()).Guarded();

        Assert.Equal("user, db", _log.ToString());
    }

    private Task<T> Inside<T>(Func<T> call) =>
        _entered.Task.ContinueWith(_ => call(), Token, TaskContinuationOptions.ExecuteSynchronously, TaskScheduler.Default);

    private Task<Resource> Start(bool isAsync)
    {
        _injector.Resource(_log, "db");
        _ = isAsync ? _injector.Provide((i, _) => BuildAsync(i)) : _injector.Provide(i => BuildAsync(i).GetAwaiter().GetResult());
        return _injector.InvokeAsync<Resource>(Token).Guarded();
    }

    private async Task<Resource> BuildAsync(Injector injector)
    {
        var db = injector.Invoke<Resource>("db");
        _entered.SetResult();
        await _pause.WaitAsync();
        return new(_log, "user", db);
    }
}
