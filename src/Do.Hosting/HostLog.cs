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

    [LoggerMessage(2, LogLevel.Warning, "The host disposed {Service} before its shutdown hook could run, because it was the last thing taken from a scope. "
        + "Dispose the scope's Injector before the scope, or do that work in DisposeAsync.")]
    public static partial void HookRanLate(this ILogger logger, string service);

    [LoggerMessage(1, LogLevel.Error, "{Service} failed to stop.")]
    private static partial void StopFailed(this ILogger logger, string service, Exception error);
}
