using System.ComponentModel;

namespace Do.CompilerServices;

/// <summary>For generated code: one thing that a provider invokes. The default value stands for whatever cannot be known.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly struct Need
{
    internal Need(ServiceKey key, NeedKind kind) => (Key, Kind) = (key, kind);

    internal ServiceKey Key { get; private init; }

    internal NeedKind Kind { get; }

    internal bool TakesOwnName { get; private init; }

    /// <summary>The type that is supplied in its place if that is registered.</summary>
    internal ServiceType? Preferred { get; private init; }

    internal Collector? Collector { get; private init; }

    internal bool IsKnown => Kind != NeedKind.Unknown;

    internal bool IsService => Kind >= NeedKind.Required;

    /// <summary>Every build invokes the key.</summary>
    public static Need Required<T>(NamedKey<T> key = default)
        where T : notnull => new(key.Untyped, NeedKind.Required);

    /// <summary>Every build invokes the key if it is registered.</summary>
    public static Need Optional<T>(NamedKey<T> key = default)
        where T : notnull => new(key.Untyped, NeedKind.Optional);

    /// <summary>Some builds invoke the key.</summary>
    public static Need Conditional<T>(NamedKey<T> key = default)
        where T : notnull => new(key.Untyped, NeedKind.Conditional);

    /// <summary>The key is invoked after the build.</summary>
    public static Need Deferred<T>(NamedKey<T> key = default)
        where T : notnull => new(key.Untyped, NeedKind.Deferred);

    /// <summary>The key is invoked after the build, if it is registered.</summary>
    public static Need DeferredOptional<T>(NamedKey<T> key = default)
        where T : notnull => new(key.Untyped, NeedKind.DeferredOptional);

    /// <summary>Every build invokes all of the injector's registrations of the type.</summary>
    public static Need All<T>()
        where T : notnull => new(default(NamedKey<T>).Untyped, NeedKind.All) { Collector = Collector<T>.Instance };

    /// <summary>A collection parameter. It is supplied as an array, which has the host's members too.</summary>
    public static Need Members<T>()
        where T : notnull => new(default(NamedKey<T>).Untyped, NeedKind.Members) { Collector = Collector<T>.Instance };

    /// <summary>The service that a decorator wraps.</summary>
    public static Need Inner<T>()
        where T : notnull => new(default(NamedKey<T>).Untyped, NeedKind.Inner);

    /// <summary>The name of the registration that is being built, or null.</summary>
    public static Need OwnName() => new(default, NeedKind.OwnName);

    /// <summary>The same need, under the name of the registration that is being built.</summary>
    public Need WithOwnName() => this with { TakesOwnName = true };

    /// <summary>The same need, unless <typeparamref name="TParameter"/> itself is registered, which is then supplied.</summary>
    public Need Unless<TParameter>()
        where TParameter : notnull => this with { Preferred = ServiceType<TParameter>.Instance };

    internal static bool HasUnknown(Need[] needs)
    {
        foreach (ref readonly var need in needs.AsSpan())
        {
            if (!need.IsKnown)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>The need as the registration with the given key has it.</summary>
    internal Need For(ServiceKey own) => TakesOwnName ? this with { Key = Key with { Name = own.GivenName } } : this;
}

internal enum NeedKind : byte
{
    Unknown,
    OwnName,
    Inner,
    Required,
    Optional,
    Conditional,
    Deferred,
    DeferredOptional,
    All,
    Members,
}
