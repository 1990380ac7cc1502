using Microsoft.Extensions.Diagnostics.HealthChecks;

namespace Do;

/// <summary>Checks the health of the services that are built.</summary>
public static class HealthExtensions
{
    /// <summary>
    /// Runs every check concurrently. An eager or async singleton that is not up is unhealthy, as is any singleton whose last
    /// build failed; that one is tried again. On a scope, the parents' services count too.
    /// </summary>
    /// <param name="injector">The injector to check.</param>
    /// <param name="cancellationToken">Ends this caller's wait. The checks go on for other callers.</param>
    public static Task<HealthReport> HealthCheckAsync(this Injector injector, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(injector);
        return HealthRun.RunAsync(injector.Scope, _ => true, cancellationToken);
    }

    /// <summary>Checks the services that have the tag.</summary>
    public static Task<HealthReport> HealthCheckAsync(this Injector injector, string tag, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(injector);
        ArgumentNullException.ThrowIfNull(tag);
        return HealthRun.RunAsync(injector.Scope, target => target.Tags.Contains(tag), cancellationToken);
    }

    /// <summary>Checks one service. The report is empty, and so healthy, if it has no check or is lazy and not built.</summary>
    /// <exception cref="ServiceNotFoundException">The key is not registered.</exception>
    public static Task<HealthReport> HealthCheckAsync<T>(this Injector injector, CancellationToken cancellationToken = default)
        where T : notnull => injector.HealthCheckAsync<T>(key: default, cancellationToken);

    /// <inheritdoc cref="HealthCheckAsync{T}(Injector, CancellationToken)"/>
    public static Task<HealthReport> HealthCheckAsync<T>(this Injector injector, NamedKey<T> key, CancellationToken cancellationToken = default)
        where T : notnull
    {
        ArgumentNullException.ThrowIfNull(injector);
        var binding = Lookup.Find(injector, key.Untyped) is { IsHosted: false } own ? own : throw LookupErrors.NothingTo("check", injector, key.Untyped);
        var layers = binding.Layers().Union(Aliases.Follow(binding, injector.Scope)?.Layers() ?? []).ToHashSet();
        return HealthRun.RunAsync(injector.Scope, target => layers.Overlaps(target.Bindings), cancellationToken);
    }
}
