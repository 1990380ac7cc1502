using System.Diagnostics.CodeAnalysis;
using Do;
using Do.AspNetCore;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace Microsoft.AspNetCore.Builder;

/// <summary>Maps the page that shows an application's Do services.</summary>
public static class DoInspectorExtensions
{
    /// <summary>
    /// Serves a page with the injector's graph, health, start-up timeline and shutdown order. It builds no service.
    /// Outside the Development environment it answers 404, unless the endpoint requires authorization.
    /// </summary>
    /// <param name="endpoints">The application or route group.</param>
    /// <param name="pattern">The page's path.</param>
    /// <param name="authorizationPolicy">The name of the policy that viewers must meet. <c>RequireAuthorization</c> on the result does the same.</param>
    /// <exception cref="InvalidOperationException">The application's services have no <see cref="Injector"/>.</exception>
    public static IEndpointConventionBuilder MapDoInspector(
        this IEndpointRouteBuilder endpoints, [StringSyntax("Route")] string pattern = "/_do", string? authorizationPolicy = null)
    {
        ArgumentNullException.ThrowIfNull(endpoints);
        ArgumentNullException.ThrowIfNull(pattern);
        if (authorizationPolicy is not null)
        {
            // A blank name, as from an empty setting, would mean the default policy, which admits anyone who is signed in.
            ArgumentException.ThrowIfNullOrWhiteSpace(authorizationPolicy);
        }

        var environment = endpoints.ServiceProvider.GetRequiredService<IHostEnvironment>();

        // The bridge warns of what may follow once the host has handed the injector out, and the page builds nothing.
        var injector = endpoints.ServiceProvider.GetService<HostBridge>()?.Injector ?? endpoints.ServiceProvider.GetService<Injector>()
            ?? throw new InvalidOperationException($"{nameof(MapDoInspector)} found no {nameof(Injector)} to show. Call builder.Services.AddDo first.");
        var endpoint = endpoints.MapGet(pattern, context => ServeAsync(context, injector, environment)).WithDisplayName("Do inspector");
        return authorizationPolicy is null ? endpoint : endpoint.RequireAuthorization(authorizationPolicy);
    }

    private static async Task ServeAsync(HttpContext context, Injector injector, IHostEnvironment environment)
    {
        if (!environment.IsDevelopment() && !IsGuarded(context.GetEndpoint()!.Metadata))
        {
            context.Response.StatusCode = StatusCodes.Status404NotFound;
            return;
        }

        var data = await InspectorData.ReadAsync(injector.Scope, environment, context.RequestAborted).ConfigureAwait(false);
        await InspectorPage.WriteAsync(context.Response, data, context.RequestAborted).ConfigureAwait(false);
    }

    // Routing refuses to run an endpoint with IAuthorizeData unless the authorization middleware has seen the request.
    private static bool IsGuarded(EndpointMetadataCollection metadata) =>
        metadata.GetMetadata<IAuthorizeData>() is not null && metadata.GetMetadata<IAllowAnonymous>() is null;
}
