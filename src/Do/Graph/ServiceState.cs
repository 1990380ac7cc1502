namespace Do;

/// <summary>How far a service has come.</summary>
public enum ServiceState
{
    /// <summary>Nobody has asked for it, or it is to be rebuilt on next use.</summary>
    NotBuilt,

    /// <summary>Its provider is running.</summary>
    Building,

    /// <summary>It has an instance. For a transient, or a scoped service seen from the root, its provider has returned one.</summary>
    Built,

    /// <summary>It is a singleton whose last build failed.</summary>
    Failed,

    /// <summary>Its instance has been stopped, or is being stopped.</summary>
    Stopped,
}
