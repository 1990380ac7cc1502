namespace Do.Generators;

/// <summary>One thing that a provider invokes. Without a key, it stands for whatever cannot be known.</summary>
internal sealed record Need(NeedKind Kind, ServiceKey? Key)
{
    public static readonly Need Unknown = new(NeedKind.Unknown, null);

    public static readonly Need OwnName = new(NeedKind.OwnName, null);

    /// <summary>Whether the key takes the name of the registration that has the need.</summary>
    public bool HasOwnName { get; init; }

    /// <summary>The service that is supplied instead, if it is registered.</summary>
    public ServiceKey? Unless { get; init; }
}

/// <summary>Named as the factory methods of <c>Do.CompilerServices.Need</c> are.</summary>
internal enum NeedKind
{
    Unknown,
    Required,
    Optional,
    Conditional,
    Deferred,
    DeferredOptional,
    All,
    Members,
    Inner,
    OwnName,
}
