namespace Do;

/// <summary>The scope of another container that is paired with one of the injector's. It is never called under a gate.</summary>
internal abstract class HostScope
{
    /// <summary>Whether the host has no part in closing the scope.</summary>
    public abstract bool IsIdle { get; }

    /// <summary>Closes the host's scope, after the services have been stopped. It is null if that is not the injector's to do.</summary>
    public abstract StopStep? Release { get; }

    /// <summary>The scope now holds the node's instance.</summary>
    public abstract void Built(Node node, Step? asker);

    /// <summary>Returns true to take over the node's disposal, which has come due.</summary>
    public abstract bool Defer(Node node, StopStep disposal);

    /// <summary>Returns true to take over the failures that disposing the scope would throw.</summary>
    public abstract bool Absorb(ShutdownReport report);

    /// <summary>Throws if the host would go on using what the key stands for now.</summary>
    /// <param name="key">The key that is about to change.</param>
    /// <param name="change">What is about to be done to it, such as "overridden".</param>
    public abstract void CheckChange(ServiceKey key, string change);
}
