using System.Diagnostics;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace Do;

/// <summary>
/// Gives the injector the last word on the host's services. A service collection cannot tell when it is complete, but an application
/// builder announces its build as a diagnostic event, the one that <c>WebApplicationFactory</c> uses. One listener serves the whole
/// process, keeps nothing of any host, and leaves alone those that have no injector.
/// </summary>
internal sealed class BuildSignal : IObserver<DiagnosticListener>, IObserver<KeyValuePair<string, object?>>
{
    private static readonly Lazy<IDisposable> _subscription = new(() => DiagnosticListener.AllListeners.Subscribe(new BuildSignal()));

    public static void Listen() => _ = _subscription.Value;

    // The subscription ends with the source, which the builder disposes.
    public void OnNext(DiagnosticListener value)
    {
        if (value.Name == "Microsoft.Extensions.Hosting")
        {
            value.Subscribe(this, name => name == "HostBuilding");
        }
    }

    // A HostBuilder announces its build before it runs AddDo. The first in a process would be missed, so all are left out alike.
    public void OnNext(KeyValuePair<string, object?> value)
    {
        if (value is { Key: "HostBuilding", Value: IHostBuilder builder and not HostBuilder })
        {
            builder.ConfigureContainer<object>((_, container) =>
            {
                if (container is IServiceCollection services)
                {
                    HostSetup.Find(services)?.Complete();
                }
            });
        }
    }

    public void OnCompleted()
    {
    }

    public void OnError(Exception error)
    {
    }
}
