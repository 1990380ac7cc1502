namespace Do;

internal enum NodeState : byte
{
    Building,
    Live,

    /// <summary>Its own registration is overridden. It comes back when that ends.</summary>
    Parked,

    /// <summary>Something it was built on has changed. It is kept only to be stopped.</summary>
    Displaced,
    Stopping,
    Stopped,

    /// <summary>The build failed, or gave a transient that nobody here owns.</summary>
    Discarded,
}

internal enum BuildMode : byte
{
    Invoked,
    Awaited,
}
