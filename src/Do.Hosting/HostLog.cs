using Microsoft.Extensions.Diagnostics.HealthChecks;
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
            logger.StopFailed(entry.Place, entry.Exception!);
        }
    }

    [LoggerMessage(2, LogLevel.Warning, "The host disposed {Service} before its shutdown hook could run, because it was the last thing taken from a scope. "
        + "Dispose the scope's Injector before the scope, or do that work in DisposeAsync.")]
    public static partial void HookRanLate(this ILogger logger, string service);

    [LoggerMessage(7, LogLevel.Warning, "The host took {Service} after {User} was built on it, and so will dispose it first. "
        + "Make it a plain constructor parameter, give it that key with Alias after its target is registered, or take it from the host sooner.")]
    public static partial void ListedLate(this ILogger logger, string service, string user);

    [LoggerMessage(8, LogLevel.Warning, "{User} invoked the host's {Service} after it was built. If the host had not built that before, it will dispose it first. "
        + "Make it a plain constructor parameter too.")]
    public static partial void NeededLate(this ILogger logger, string user, string service);

    [LoggerMessage(9, LogLevel.Warning, "The host came to need {Service} after it was invoked through the Injector. If a disposable of the host's made that call, "
        + "the host will dispose this one first. Have that caller take it as a parameter, or with GetRequiredService.")]
    public static partial void ListedAfterInvoke(this ILogger logger, string service);

    [LoggerMessage(3, LogLevel.Error, "The injector's registrations have a problem. {Problem}")]
    public static partial void Invalid(this ILogger logger, string problem);

    [LoggerMessage(EventId = 4, Message = "{Service} is {Status}. {Description}")]
    public static partial void HealthFailed(this ILogger logger, LogLevel level, string service, HealthStatus status, string description, Exception? error);

    [LoggerMessage(5, LogLevel.Information, "{Service} has recovered, and is Healthy.")]
    public static partial void HealthRecovered(this ILogger logger, string service);

    [LoggerMessage(6, LogLevel.Warning, "No service or check has the tag \"{Tag}\", so a probe for it checks nothing. Correct the tag, or give it to a service.")]
    public static partial void UnknownTag(this ILogger logger, string tag);

    [LoggerMessage(1, LogLevel.Error, "{Service} failed to stop.")]
    private static partial void StopFailed(this ILogger logger, string service, Exception error);
}
