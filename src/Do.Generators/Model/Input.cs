namespace Do.Generators;

/// <summary>A parameter or member, and where its value comes from.</summary>
/// <param name="Name">Its name, escaped if that is a keyword.</param>
/// <param name="Type">Its type.</param>
internal sealed record Input(string Name, string Type, InputSlot Slot, InputSource Source)
{
    public ServiceKey? Key { get; init; }

    /// <summary>The value if the service is not registered, or null if it must be.</summary>
    public string? Default { get; init; }

    /// <summary>The nullable type that a <c>Lazy</c> or <c>Func</c> gives, if its service need not be registered.</summary>
    public string? OptionalResult { get; init; }

    /// <summary>The expression that reads a run-time argument.</summary>
    public string? Argument { get; init; }

    /// <summary>Whether its type is a class or an interface.</summary>
    public bool IsReference { get; init; }

    public Need? Need => Source switch
    {
        InputSource.Service => new(Default is null ? NeedKind.Required : NeedKind.Optional, Key),
        InputSource.All => new(NeedKind.Members, Key),
        InputSource.Inner => new(NeedKind.Inner, Key),
        InputSource.Lazy or InputSource.Func => new(Default is null && OptionalResult is null ? NeedKind.Deferred : NeedKind.DeferredOptional, Key),
        InputSource.Injector => Need.Unknown,
        _ => null,
    };
}

internal enum InputSlot
{
    Parameter,

    /// <summary>A member that is set in the object initializer.</summary>
    Initializer,

    /// <summary>A member that is set afterwards, and left alone if its service is optional and missing.</summary>
    Assignment,
}

internal enum InputSource
{
    Service,
    All,
    Lazy,
    Func,
    Injector,
    Argument,

    /// <summary>The service that a decorator wraps.</summary>
    Inner,
}
