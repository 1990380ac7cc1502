using Do;
using Microsoft.Extensions.Diagnostics.HealthChecks;

namespace Microsoft.Extensions.DependencyInjection;

/// <summary>Adds the injector's health to Microsoft's health checks.</summary>
public static class DoHealthChecksBuilderExtensions
{
    /// <summary>
    /// Adds one check that runs all of the injector's, and has the worst of their results. Its data gives each service's
    /// status. It is unhealthy from the moment that the host starts stopping.
    /// </summary>
    /// <param name="builder">The host's health checks.</param>
    /// <param name="name">The name of the check.</param>
    /// <param name="tags">Tags by which the host's endpoints and publishers can select the check.</param>
    public static IHealthChecksBuilder AddDo(this IHealthChecksBuilder builder, string name = "do", IEnumerable<string>? tags = null)
    {
        ArgumentNullException.ThrowIfNull(builder);
        ArgumentException.ThrowIfNullOrEmpty(name);
        return builder.Add(name, tags, new(null));
    }

    /// <summary>
    /// Adds a check like that of <see cref="AddDo"/>, of only the services that have the tag. The tag is also the check's name and its one tag.
    /// </summary>
    public static IHealthChecksBuilder AddDoTagged(this IHealthChecksBuilder builder, string tag)
    {
        ArgumentNullException.ThrowIfNull(builder);
        ArgumentException.ThrowIfNullOrWhiteSpace(tag);
        return builder.Add(tag, [tag], new(tag));
    }

    private static IHealthChecksBuilder Add(this IHealthChecksBuilder builder, string name, IEnumerable<string>? tags, InjectorHealthCheck.Selection selection)
    {
        builder.Services.Configure<HealthCheckServiceOptions>(options =>
        {
            // Two libraries may each ask for it, and Microsoft's service refuses a name that comes twice.
            if (options.Registrations.FirstOrDefault(other => other.Name == name && InjectorHealthCheck.SelectionOf(other) == selection) is { } existing)
            {
                existing.Tags.UnionWith(tags ?? []);
            }
            else
            {
                options.Registrations.Add(new(name, selection.Create, null, tags));
            }
        });
        return builder;
    }
}
