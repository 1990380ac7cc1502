using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Options;

namespace Do;

/// <summary>
/// The first hosted service, which starts the injector before the others start, drains, and shuts it down after all have stopped.
/// Being first orders nothing in a host that runs them concurrently, so there <see cref="BridgedHost"/> starts and stops it.
/// </summary>
internal sealed class InjectorLifecycle(HostBridge bridge, IOptions<DoHostOptions> options) : IHostedLifecycleService
{
    private static readonly AsyncLocal<(HostBridge Bridge, Task Returned)> _concurrentStop = new();

    private readonly HostedInjector _injector = new(bridge);
    private readonly Lock _lock = new();
    private Task? _drain;

    /// <summary>Runs a stop whose caller shuts the injector down. The stop ends on another thread, which may then block.</summary>
    public static async Task WithoutShutdown(HostBridge bridge, Func<Task> stop)
    {
        var returned = Tasks.NewSignal();
        _concurrentStop.Value = (bridge, returned.Task);
        var stopping = stop();
        returned.SetResult();
        await stopping.ConfigureAwait(false);
    }

    public Task StartingAsync(CancellationToken cancellationToken) => _injector.StartAsync(cancellationToken);

    public Task StartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StartedAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StoppingAsync(CancellationToken cancellationToken)
    {
        _injector.BeginStop();
        bridge.IsStopping = true;
        lock (_lock)
        {
            // A host that never served has no traffic to drain.
            _drain ??= Task.Delay(
                bridge.HasStarted ? options.Value.DrainDelay : TimeSpan.Zero, bridge.Injector.Scope.Tree.Options.TimeProvider, CancellationToken.None);
        }

        return _drain.EndsBeforeAsync(cancellationToken);
    }

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StoppedAsync(CancellationToken cancellationToken) =>
        _concurrentStop.Value.Bridge == bridge ? _concurrentStop.Value.Returned : _injector.EndStopAsync(cancellationToken);
}
