namespace Do;

/// <summary>
/// Starts and stops a host's injector, and logs what failed to stop. A host may be stopped by several callers at once, and one
/// may get through the hosted services sooner than another, so the last one shuts down.
/// </summary>
internal sealed class HostedInjector(HostBridge bridge)
{
    private readonly TaskCompletionSource _allStopped = Tasks.NewSignal();
    private int _stopping;
    private int _isReported;

    public async Task StartAsync(CancellationToken token)
    {
        try
        {
            await bridge.Injector.StartAsync(token).ConfigureAwait(false);
            bridge.StartWrapped();
        }
        catch (Exception)
        {
            // A failed start has shut the injector down, and a host that did not start is seldom stopped.
            await ShutDownAsync().ConfigureAwait(false);
            throw;
        }
    }

    public void BeginStop() => Interlocked.Increment(ref _stopping);

    /// <param name="token">Ends the wait for the other callers.</param>
    public async Task EndStopAsync(CancellationToken token)
    {
        if (Interlocked.Decrement(ref _stopping) <= 0)
        {
            _allStopped.TrySetResult();
        }

        await _allStopped.Task.EndsBeforeAsync(token).ConfigureAwait(false);
        await ShutDownAsync().ConfigureAwait(false);
    }

    // Draining may have used any part of the host's time. Buffers must still be flushed, so each hook has the injector's own timeout.
    private async Task ShutDownAsync()
    {
        var report = await bridge.Injector.ShutdownAsync(CancellationToken.None).ConfigureAwait(false);
        if (Interlocked.Exchange(ref _isReported, 1) == 0)
        {
            bridge.Logger?.Failures(report.Entries);
        }
    }
}
