using Microsoft.Extensions.Diagnostics.HealthChecks;

namespace Do;

/// <summary>Tells which hooks a service or its decorators have, without building anything.</summary>
internal static class GraphHooks
{
    public static bool HasHealthCheck(Binding binding, Scope viewer, Lifetime lifetime) => binding.Layers().Any(layer =>
        layer.Definition.Options.HealthChecks.Length > 0 || layer.Hooks.HasFlag(HookKinds.Health)
        || Is<IHealthChecker>(layer, viewer, lifetime) || Is<IHealthCheck>(layer, viewer, lifetime));

    public static bool HasShutdownHook(Binding binding, Scope viewer, Lifetime lifetime) => binding.Layers().Any(layer =>
        layer.Definition.Options.Ownership != Ownership.Borrowed
        && (layer.Definition.Options.ShutdownHooks.Length > 0 || layer.Hooks.HasFlag(HookKinds.Shutdown) || Is<IShutdowner>(layer, viewer, lifetime)));

    private static bool Is<T>(Binding layer, Scope viewer, Lifetime lifetime)
        where T : notnull => ServiceType<T>.Instance.IsAssignableFrom(layer.Key.Type)
            || ((lifetime != Lifetime.Transient || layer.IsValue) && viewer.Nodes.Latest(layer, lifetime) is { IsBuilding: false, Value: T });
}
