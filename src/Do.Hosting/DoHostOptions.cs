namespace Do;

/// <summary>How the host runs the injector. Set it with <c>services.Configure&lt;DoHostOptions&gt;</c>.</summary>
public sealed class DoHostOptions
{
    /// <summary>
    /// How long a host that is stopping goes on serving while it reports that it is not ready, so that a load balancer can take
    /// it out first. The default is zero. It counts towards the host's own shutdown timeout.
    /// </summary>
    public TimeSpan DrainDelay
    {
        get;
        set => field = value >= TimeSpan.Zero && value.TotalDays <= 49
            ? value
            : throw new ArgumentOutOfRangeException(nameof(DrainDelay), value, "Give zero, or a positive time of at most 49 days.");
    }
}
