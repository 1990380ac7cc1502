using Microsoft.Extensions.Diagnostics.HealthChecks;

namespace Do;

[Flags]
internal enum HookKinds : byte
{
    None = 0,
    Health = 1,
    Shutdown = 2,
    DisposeAsync = 4,
    Dispose = 8,
    AnyDispose = Dispose | DisposeAsync,

    /// <summary>A host has taken the disposal over.</summary>
    Listed = 16,
}

internal static class Hooks
{
    public static HookKinds Of(object instance) =>
        (instance is IHealthChecker or IHealthCheck ? HookKinds.Health : 0)
        | (instance is IShutdowner ? HookKinds.Shutdown : 0)
        | (instance is IAsyncDisposable ? HookKinds.DisposeAsync : instance is IDisposable ? HookKinds.Dispose : 0);
}
