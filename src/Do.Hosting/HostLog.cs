using Microsoft.Extensions.Logging;

namespace Do;

/// <summary>What this package logs.</summary>
internal static partial class HostLog
{
    public const string Category = "Do.Hosting";

    public static void Failures(this ILogger logger, IEnumerable<ShutdownEntry> entries)
    {
        foreach (var entry in entries.Where(entry => entry.Exception is not null))
        {
            logger.StopFailed(entry.Service, entry.Exception!);
        }
    }

    [LoggerMessage(2, LogLevel.Warning, "The host may dispose {Service} before its shutdown hook can run, because it took the service straight from a scope. "
        + "Do that work in DisposeAsync, or invoke the service from the Injector.")]
    public static partial void HookMayRunLate(this ILogger logger, string service);

    [LoggerMessage(1, LogLevel.Error, "{Service} failed to stop.")]
    private static partial void StopFailed(this ILogger logger, string service, Exception error);
}
