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

    /// <summary>Whether its key takes the name of the registration that is being built.</summary>
    public bool HasOwnName { get; init; }

    /// <summary>The key of a collection, <c>Lazy</c> or <c>Func</c> itself, which wins if it is registered.</summary>
    public ServiceKey? Whole { get; init; }

    /// <summary>The start of the call that sets a member which code cannot assign, up to its target.</summary>
    public string? Setter { get; init; }

    public EquatableArray<Need> Needs => new(Source switch
    {
        InputSource.Service => [Keyed(Default is null ? NeedKind.Required : NeedKind.Optional)],

        // An empty array that is registered must be told from no members at all.
        InputSource.All => Default is null ? [Keyed(NeedKind.Members)] : [new(NeedKind.Optional, Whole), Keyed(NeedKind.Members)],
        InputSource.Inner => [Keyed(NeedKind.Inner)],
        InputSource.Lazy or InputSource.Func =>
            [Keyed(Default is null && OptionalResult is null ? NeedKind.Deferred : NeedKind.DeferredOptional), .. HasOwnName ? [Need.OwnName] : Array.Empty<Need>()],
        InputSource.OwnName => [Need.OwnName],
        InputSource.Injector => [Need.Unknown],
        _ => [],
    });

    private Need Keyed(NeedKind kind) => new(kind, Key) { HasOwnName = HasOwnName, Unless = Whole };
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

    /// <summary>The same in a lambda, which is given it before it invokes anything.</summary>
    Wrapped,

    /// <summary>The name of the registration that is being built.</summary>
    OwnName,
}
