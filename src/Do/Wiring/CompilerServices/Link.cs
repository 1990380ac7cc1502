namespace Do.CompilerServices;

/// <summary>For generated code: what a provider is known to return.</summary>
public enum Yield
{
    /// <summary>Anything.</summary>
    Unknown,

    /// <summary>A new object, always of the same type.</summary>
    New,

    /// <summary>The one service that it invokes.</summary>
    Forwarded,
}

/// <summary>For generated code: one input of a provider.</summary>
public abstract class Link
{
    /// <summary>The service, if it is built.</summary>
    public object? Instance { get; }

    /// <summary>Builds the service.</summary>
    public abstract object? Make(Injector scope, Frame caller);
}

/// <summary>For generated code: a provider that is running.</summary>
public sealed class Frame
{
    private Link? _link;

    /// <summary>Notes that the link runs.</summary>
    public Frame Enter(Link link) => new() { _link = _link ?? link };

    /// <summary>Notes that it has ended.</summary>
    public void Leave() => _link = null;
}
