namespace Do;

/// <summary>What one thread is doing for a host. Only that thread touches it.</summary>
internal class HostThread
{
    /// <summary>The host's scope that called this thread, if one did.</summary>
    public HostScope? Host;

    /// <summary>What that scope asked for.</summary>
    public object? Request;

    /// <summary>The scoped service that it gave last during that request. Several services mostly take the same one, such as a database context.</summary>
    public (Definition? Asked, object? Instance) LastGiven;

    /// <summary>An instance that is built, and that the host is being made to ask for.</summary>
    public (object? Request, object Instance) Offer;

    /// <summary>A service that has something to stop, and is invoking another after its own build.</summary>
    public Node? LateUser;

    /// <summary>Where the scope that called last is seated. A reference to the scope itself would keep it alive once it has closed. This keeps only an open one.</summary>
    public (ChildScopes.Row? Row, byte Seat) LastCaller;

    public Scope? LateIn => LateUser?.Scope;
}
