using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Options;

namespace Do;

/// <summary>
/// Stands in front of the host, to act where no hosted service can: before and while those are constructed, as a stop begins, around
/// the disposal, and before and after all of them when the host runs them concurrently.
/// The host's container disposes this too, from within that disposal, and then there is nothing left to do.
/// </summary>
internal sealed class BridgedHost(IHost host, HostBridge bridge) : IHost, IAsyncDisposable
{
    private readonly HostedInjector _injector = new(bridge);
    private int _awaitsStopped;

    public IServiceProvider Services => host.Services;

    private HostOptions Options { get; } = host.Services.GetRequiredService<IOptions<HostOptions>>().Value;

    private IHostApplicationLifetime Lifetime { get; } = host.Services.GetRequiredService<IHostApplicationLifetime>();

    /// <summary>Wraps the host that the collection will make, and returns false if it has none.</summary>
    /// <param name="services">The collection.</param>
    /// <param name="building">Is told which provider is the host's, before anything else is asked of that.</param>
    public static bool Install(IServiceCollection services, Action<IServiceProvider> building)
    {
        if (services.LastOrDefault(descriptor => descriptor.ServiceType == typeof(IHost) && !descriptor.IsKeyedService) is not { ImplementationFactory: { } create } original)
        {
            return false;
        }

        services[services.IndexOf(original)] = ServiceDescriptor.Singleton<IHost>(provider =>
        {
            building(provider);
            return new BridgedHost((IHost)create(provider), HostBridge.From(provider, nameof(IHost)));
        });
        return true;
    }

    public async Task StartAsync(CancellationToken cancellationToken = default)
    {
        using var starting = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken, bridge.StartAborted);
        starting.CancelAfter(Options.StartupTimeout);
        bridge.Starting = starting.Token;
        try
        {
            await StartChecks.RunAsync(bridge, Services, Options).ConfigureAwait(false);
            if (Options.ServicesStartConcurrently)
            {
                await StartInjectorAsync(starting.Token).ConfigureAwait(false);
            }

            await host.StartAsync(cancellationToken).ConfigureAwait(false);
        }
        finally
        {
            bridge.Starting = null;
        }
    }

    public Task StopAsync(CancellationToken cancellationToken = default)
    {
        bridge.IsStopping = true;
        return Options.ServicesStopConcurrently ? StopConcurrentlyAsync(cancellationToken) : host.StopAsync(cancellationToken);
    }

    // If the host was never stopped, closing the injector runs the hooks while everything is still open.
    public void Dispose()
    {
        bridge.Injector.Dispose();
        DisposeAsync().AsTask().GetAwaiter().GetResult();
    }

    public async ValueTask DisposeAsync()
    {
        await bridge.Injector.DisposeAsync().ConfigureAwait(false);
        await bridge.Root.DisposeHostAsync(host).ConfigureAwait(false);
    }

    // The host does not listen for signals until it starts, and one that came now would end the process with no hook run.
    private async Task StartInjectorAsync(CancellationToken token)
    {
        var hasSignals = !(OperatingSystem.IsAndroid() || OperatingSystem.IsIOS() || OperatingSystem.IsTvOS() || OperatingSystem.IsBrowser());
        using var signals = hasSignals ? new Signals() : null;
        var start = _injector.StartAsync(token);
        if (signals is not null && await Task.WhenAny(signals.Received, start).ConfigureAwait(false) != start)
        {
            Lifetime.StopApplication();
        }

        await start.ConfigureAwait(false);
    }

    // ApplicationStopped is the first point at which such a host has waited for every hosted service. Its callbacks run last first,
    // so the hooks come before the application's own. It fires once, and any other caller is through when its call returns.
    private async Task StopConcurrentlyAsync(CancellationToken token)
    {
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(token);
        patience.CancelAfter(Options.ShutdownTimeout);
        var waiting = patience.Token;
        _injector.BeginStop();
        if (Interlocked.Exchange(ref _awaitsStopped, 1) == 0)
        {
            Lifetime.ApplicationStopped.Register(() => _injector.EndStopAsync(waiting).GetAwaiter().GetResult());
        }

        try
        {
            await InjectorLifecycle.WithoutShutdown(bridge, () => host.StopAsync(token)).ConfigureAwait(false);
        }
        finally
        {
            await _injector.EndStopAsync(waiting).ConfigureAwait(false);
        }
    }
}
