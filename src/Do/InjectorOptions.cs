namespace Do;

/// <summary>Settings of an <see cref="Injector"/>, which its scopes and clones share.</summary>
public sealed class InjectorOptions
{
    internal static InjectorOptions Defaults { get; } = new();

    /// <summary>How long one health check may run, not counting time spent queued. The default is 5 seconds.</summary>
    public TimeSpan HealthCheckTimeout { get; init => field = CheckTimeout(value, nameof(HealthCheckTimeout)); } = TimeSpan.FromSeconds(5);

    /// <summary>How long a whole health report may take. The checks that are running or queued by then are unhealthy. The default, null, is no limit.</summary>
    public TimeSpan? HealthReportTimeout { get; init => field = value is { } time ? CheckTimeout(time, nameof(HealthReportTimeout)) : null; }

    /// <summary>How many health checks may run at once. The default, null, is no limit.</summary>
    public int? HealthCheckParallelism
    {
        get;
        init => field = value is null or > 0
            ? value
            : throw new ArgumentOutOfRangeException(nameof(HealthCheckParallelism), value, "Give 1 or more, or null for no limit.");
    }

    /// <summary>How long a shutdown waits for one service. The default is 10 seconds.</summary>
    public TimeSpan ShutdownTimeout { get; init => field = CheckTimeout(value, nameof(ShutdownTimeout)); } = TimeSpan.FromSeconds(10);

    /// <summary>
    /// How many services a shutdown may stop at once. The default is 1. With more, only recorded dependencies keep services apart,
    /// so declare one that a provider takes from a captured injector with <c>DependsOn</c>.
    /// </summary>
    public int ShutdownParallelism
    {
        get;
        init => field = value > 0 ? value : throw new ArgumentOutOfRangeException(nameof(ShutdownParallelism), value, "Give 1 or more.");
    } = 1;

    /// <summary>The clock for timeouts and durations.</summary>
    public TimeProvider TimeProvider { get; init => field = value ?? throw new ArgumentNullException(nameof(TimeProvider)); } = TimeProvider.System;

    /// <summary>Hears what the injector does. Setting it sends every invocation down the slower path.</summary>
    public InjectorObserver? Observer { get; init; }

    // Timers take at most 2^32 - 2 milliseconds, a little over 49 days.
    private static TimeSpan CheckTimeout(TimeSpan value, string name) =>
        value == Timeout.InfiniteTimeSpan || (value > TimeSpan.Zero && value.TotalDays <= 49)
            ? value
            : throw new ArgumentOutOfRangeException(name, value, "Give a positive time of at most 49 days, or Timeout.InfiniteTimeSpan.");
}
