using Do;
using Microsoft.AspNetCore.Routing;

namespace Microsoft.AspNetCore.Builder;

/// <summary>Maps the routes that services bring.</summary>
public static class DoEndpointExtensions
{
    /// <summary>
    /// Builds every service whose registered type is an <see cref="IEndpointRegistrar"/>, a module's private ones too, and has
    /// each map its routes, in registration order. An instance with several keys maps them once.
    /// </summary>
    /// <returns>The group of those routes, for conventions such as <c>RequireAuthorization</c>.</returns>
    /// <exception cref="LifetimeMismatchException">One of them is scoped.</exception>
    public static IEndpointConventionBuilder MapDoEndpoints(this IEndpointRouteBuilder endpoints)
    {
        ArgumentNullException.ThrowIfNull(endpoints);
        var injector = HostBridge.From(endpoints.ServiceProvider, nameof(MapDoEndpoints)).Injector;
        var group = endpoints.MapGroup("");
        var mapped = new HashSet<object>(ReferenceEqualityComparer.Instance);
        var bindings = Lookup.Effective(injector.Scope)
            .Where(binding => ServiceType<IEndpointRegistrar>.Instance.IsAssignableFrom(binding.Key.Type) || binding.Origin is ValueDefinition { Value: IEndpointRegistrar })
            .DistinctBy(binding => binding.Inner is null ? Aliases.Follow(binding, injector.Scope) ?? binding : binding);
        foreach (var binding in bindings.ToList())
        {
            // Routes are mapped before the host starts, so a registrar's async dependencies are not built yet.
            var service = Tasks.Block(() => AsyncResolver.ResolveAsync(injector, binding, asInner: false, CancellationToken.None).AsTask());
            if (service is IEndpointRegistrar registrar && mapped.Add(service))
            {
                registrar.MapEndpoints(group);
            }
        }

        return group;
    }
}
