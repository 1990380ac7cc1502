using System.Runtime.CompilerServices;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Diagnostics.HealthChecks;

namespace Do;

/// <summary>
/// Finds which of the host's checks are the injector's own instances. A registration holds only a factory, so each is tried
/// once for an instance, on a provider that ends the try at any request that could not lead to it. No unrelated service is built.
/// </summary>
internal sealed class SharedChecks(IServiceScopeFactory scopes, IEnumerable<HealthCheckRegistration> registrations)
{
    private readonly ConditionalWeakTable<IHealthCheck, HealthCheckRegistration[]> _found = [];

    public HealthCheckRegistration[] RegistrationsOf(IHealthCheck instance) =>
        _found.GetValue(instance, _ => [.. registrations.Where(registration => Gives(registration, instance))]);

    private bool Gives(HealthCheckRegistration registration, IHealthCheck instance)
    {
        try
        {
            using var scope = scopes.CreateScope();
            return ReferenceEquals(registration.Factory(new Narrowed(scope.ServiceProvider, instance)), instance);
        }
        catch (Exception)
        {
            // It is another check. If it is a broken one, the host says so when it runs it.
            return false;
        }
    }

    private sealed class Narrowed(IServiceProvider provider, IHealthCheck instance) : IKeyedServiceProvider
    {
        public object? GetService(Type serviceType) => provider.GetService(Admit(serviceType));

        public object? GetKeyedService(Type serviceType, object? serviceKey) => ((IKeyedServiceProvider)provider).GetKeyedService(Admit(serviceType), serviceKey);

        public object GetRequiredKeyedService(Type serviceType, object? serviceKey) => provider.GetRequiredKeyedService(Admit(serviceType), serviceKey);

        private Type Admit(Type type) => type.IsInstanceOfType(instance) || type == typeof(Injector)
            ? type
            : throw new OperationCanceledException("This factory was only tried, to see whether it gives one of the injector's services.");
    }
}
