namespace Do;

/// <summary>The scope of another container that is paired with one of the injector's. Only <see cref="Note"/> is called under a gate.</summary>
internal abstract class HostScope
{
    public const string Name = "The host's scope";

    /// <summary>Whether the host has no failures to take over, so that the scope may close the quick way.</summary>
    public abstract bool IsIdle { get; }

    /// <summary>Whether the scope has no hook to run and is disposed by the host, and so can serve the hooks of its parent.</summary>
    public abstract bool OutlastsHooks { get; }

    /// <summary>Whether closing the host's scope is the injector's to do.</summary>
    public abstract bool MustRelease { get; }

    /// <summary>Closes the host's scope, after the services have been stopped.</summary>
    public abstract ValueTask ReleaseAsync(CancellationToken token);

    /// <summary>The scope is about to hand out the node's instance, which has something to stop.</summary>
    /// <returns>What <see cref="Built"/> needs, or null if there is no more to do.</returns>
    public abstract object? Note(Node node, HostThread thread);

    /// <summary>Follows <see cref="Note"/> once the gate is left.</summary>
    public abstract void Built(Node node, object note, Step? asker, HostThread thread);

    /// <summary>Returns true to take over the node's disposal, which has come due.</summary>
    public abstract bool Defer(Node node);

    /// <summary>Returns true to take over the failures that disposing the scope would throw.</summary>
    public abstract bool Absorb(ShutdownReport report);

    /// <summary>Throws if the host would go on using what the key stands for now.</summary>
    /// <param name="key">The key that is about to change.</param>
    /// <param name="change">What is about to be done to it, such as "overridden".</param>
    public abstract void CheckChange(ServiceKey key, string change);

    /// <summary>Blocks a thread that the host called, and that may hold its locks, until a build ends.</summary>
    public abstract void Wait(Binding awaited, Func<Task> start);

    /// <summary>Runs, on such a thread, a provider that may wait for a worker of its own.</summary>
    public abstract object? Run(Binding binding, Func<object?> provider);
}
