namespace Do;

/// <summary>How the host runs the injector. Set it with <c>services.Configure&lt;DoHostOptions&gt;</c>.</summary>
public sealed class DoHostOptions
{
    /// <summary>
    /// How long a host that is stopping goes on serving while it reports that it is not ready, so that a load balancer can take
    /// it out first. The default is zero. It counts towards the host's own shutdown timeout, and a host refuses to start
    /// with a delay that is not shorter than that.
    /// </summary>
    public TimeSpan DrainDelay
    {
        get;
        set => field = value >= TimeSpan.Zero && value.TotalDays <= 49
            ? value
            : throw new ArgumentOutOfRangeException(nameof(DrainDelay), value, "Give zero, or a positive time of at most 49 days. In configuration, write seconds as 00:00:10.");
    }

    /// <summary>
    /// Whether a missing service, a cycle or a lifetime mismatch among the declared dependencies fails the host's start, in any
    /// environment. No provider is run to find them. By default they are only logged, and only in Development.
    /// </summary>
    public bool ValidateOnStart { get; set; }

    /// <summary>
    /// Whether the host gets a provider's own exception, with its stack, in place of the <see cref="ProviderException"/> around it,
    /// so that middleware can map it by type. The default is false.
    /// </summary>
    public bool UnwrapExceptions { get; set; }
}
