using Microsoft.Extensions.DependencyInjection;

namespace Do;

/// <summary>
/// Lets the injector run a request's shutdown hooks before the host disposes anything. Nothing tells it that a host scope is ending,
/// so ASP.NET Core's context factory is given this as its source of scopes.
/// </summary>
internal sealed class RequestScopes(IServiceProvider root) : IServiceProvider, IServiceScopeFactory
{
    private readonly IServiceScopeFactory _scopes = root.GetRequiredService<IServiceScopeFactory>();
    private readonly HostBridge _bridge = root.GetRequiredService<HostBridge>();

    // By name, because this package does not depend on ASP.NET Core.
    public static void Install(IServiceCollection services)
    {
        for (var i = 0; i < services.Count; i++)
        {
            if (services[i] is { ImplementationType: { FullName: "Microsoft.AspNetCore.Http.DefaultHttpContextFactory" } } descriptor)
            {
                services[i] = new(descriptor.ServiceType, provider => ActivatorUtilities.CreateInstance(new RequestScopes(provider), descriptor.ImplementationType), descriptor.Lifetime);
            }
        }
    }

    // The factory's constructor takes a provider, and asks that for the source of scopes.
    public object? GetService(Type serviceType) => serviceType == typeof(IServiceProvider) || serviceType == typeof(IServiceScopeFactory) ? this : root.GetService(serviceType);

    public IServiceScope CreateScope() => new Request(_bridge, _scopes.CreateScope());

    private sealed class Request(HostBridge bridge, IServiceScope scope) : IServiceScope, IAsyncDisposable
    {
        public IServiceProvider ServiceProvider => scope.ServiceProvider;

        public void Dispose()
        {
            bridge.FindExposed(scope.ServiceProvider)?.Dispose();
            try
            {
                scope.Dispose();
            }
            catch (Exception)
            {
                Stranded()?.Dispose();
                throw;
            }
        }

        // Disposing the injector closes both scopes.
        public ValueTask DisposeAsync() => bridge.FindExposed(scope.ServiceProvider) is { Scope.State: ScopeState.Open } injector
            ? injector.DisposeAsync()
            : Watch(new AsyncServiceScope(scope).DisposeAsync());

        private ValueTask Watch(ValueTask disposal) => disposal.IsCompletedSuccessfully ? disposal : FinishAsync(disposal);

        private async ValueTask FinishAsync(ValueTask disposal)
        {
            try
            {
                await disposal.ConfigureAwait(false);
            }
            catch (Exception)
            {
                if (Stranded() is { } link)
                {
                    await link.DisposeAsync().ConfigureAwait(false);
                }

                throw;
            }
        }

        // The host gives up its list at the first error, and the root would keep the open scope for good. A disposed provider cannot be asked for the link.
        private ScopeLink? Stranded() =>
            bridge.Root.Scope.Children.Select(child => child.Host).OfType<ScopeLink>().FirstOrDefault(link => link.Provider == scope.ServiceProvider);
    }
}
