using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Options;

namespace Do;

/// <summary>
/// Stands in front of the host, to act where no hosted service can: while those are constructed, as a stop begins, and around the disposal.
/// The host's container disposes this too, from within that disposal, and then there is nothing left to do.
/// </summary>
internal sealed class BridgedHost(IHost host, HostBridge bridge) : IHost, IAsyncDisposable
{
    public IServiceProvider Services => host.Services;

    /// <summary>Wraps the host that the collection will make, if it has one.</summary>
    public static void Install(IServiceCollection services)
    {
        if (services.LastOrDefault(descriptor => descriptor.ServiceType == typeof(IHost) && !descriptor.IsKeyedService) is { ImplementationFactory: { } create } original)
        {
            services[services.IndexOf(original)] = ServiceDescriptor.Singleton<IHost>(
                provider => new BridgedHost((IHost)create(provider), HostBridge.From(provider, nameof(IHost))));
        }
    }

    public async Task StartAsync(CancellationToken cancellationToken = default)
    {
        using var starting = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken, bridge.StartAborted);
        starting.CancelAfter(Services.GetRequiredService<IOptions<HostOptions>>().Value.StartupTimeout);
        bridge.Starting = starting.Token;
        try
        {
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
        return host.StopAsync(cancellationToken);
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
}
