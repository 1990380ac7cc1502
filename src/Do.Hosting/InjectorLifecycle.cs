using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Options;

namespace Do;

/// <summary>
/// Starts the injector before any hosted service starts, and shuts it down after all have stopped. A host may be stopped by
/// several callers at once, and one may get through the hosted services sooner than another, so the last one shuts down.
/// </summary>
internal sealed class InjectorLifecycle(HostBridge bridge, IOptions<DoHostOptions> options) : IHostedLifecycleService
{
    private readonly Lock _lock = new();
    private readonly TaskCompletionSource _allStopped = Tasks.NewSignal();
    private Task? _drain;
    private int _stopping;
    private int _isReported;

    public async Task StartingAsync(CancellationToken cancellationToken)
    {
        try
        {
            await bridge.Injector.StartAsync(cancellationToken).ConfigureAwait(false);
        }
        catch (Exception)
        {
            // A failed start has shut the injector down, and a host that did not start is seldom stopped.
            await ShutDownAsync(CancellationToken.None).ConfigureAwait(false);
            throw;
        }
    }

    public Task StartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StartedAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StoppingAsync(CancellationToken cancellationToken)
    {
        lock (_lock)
        {
            _stopping++;
            bridge.IsStopping = true;

            // A host that never served has no traffic to drain.
            _drain ??= Task.Delay(
                bridge.HasStarted ? options.Value.DrainDelay : TimeSpan.Zero, bridge.Injector.Scope.Tree.Options.TimeProvider, CancellationToken.None);
        }

        return _drain.EndsBeforeAsync(cancellationToken);
    }

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public async Task StoppedAsync(CancellationToken cancellationToken)
    {
        lock (_lock)
        {
            if (--_stopping <= 0)
            {
                _allStopped.TrySetResult();
            }
        }

        await _allStopped.Task.EndsBeforeAsync(cancellationToken).ConfigureAwait(false);

        // A slow request may have used up the host's time. Buffers must still be flushed, each within the injector's own timeout.
        await ShutDownAsync(cancellationToken.IsCancellationRequested ? CancellationToken.None : cancellationToken).ConfigureAwait(false);
    }

    private async Task ShutDownAsync(CancellationToken token)
    {
        var report = await bridge.Injector.ShutdownAsync(token).ConfigureAwait(false);
        if (Interlocked.Exchange(ref _isReported, 1) == 0)
        {
            bridge.Logger?.Failures(report.Entries);
        }
    }
}
