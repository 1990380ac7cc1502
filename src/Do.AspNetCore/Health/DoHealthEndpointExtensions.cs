using Do;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Diagnostics.HealthChecks;
using Microsoft.Extensions.Hosting;

namespace Microsoft.AspNetCore.Builder;

/// <summary>Maps liveness and readiness probes.</summary>
public static class DoHealthEndpointExtensions
{
    private static readonly HealthReport _alive = new(new Dictionary<string, HealthReportEntry>(), TimeSpan.Zero);

    /// <summary>
    /// Maps <c>/health/live</c>, which runs no check, and <c>/health/ready</c>, which runs the injector's checks and the host's.
    /// That one answers 503 if any is unhealthy, and from the moment that the host starts stopping.
    /// </summary>
    /// <returns>A builder whose conventions, such as <c>RequireHost</c>, apply to both.</returns>
    public static IEndpointConventionBuilder MapDoHealthChecks(this IEndpointRouteBuilder endpoints, DoHealthEndpointOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(endpoints);
        options ??= new();
        var services = endpoints.ServiceProvider;
        var (health, hostChecks) = (HostHealth.Of(services, nameof(MapDoHealthChecks)), services.GetService<HealthCheckService>());
        var includesDetails = options.IncludeDetails ?? services.GetRequiredService<IHostEnvironment>().IsDevelopment();

        string[] methods = ["GET", "HEAD"];
        var group = endpoints.MapGroup(options.Prefix);
        group.MapMethods("/live", methods, context => HealthResponse.WriteAsync(context.Response, _alive, includesDetails: false));
        group.MapMethods("/ready", methods, async context =>
        {
            var report = await health.CheckAllAsync(hostChecks, options.Tag, context.RequestAborted).ConfigureAwait(false);
            await HealthResponse.WriteAsync(context.Response, report, includesDetails).ConfigureAwait(false);
        });
        return group;
    }
}
