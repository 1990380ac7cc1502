using System.ComponentModel;

namespace Do.CompilerServices;

/// <summary>For generated code: one thing that a provider invokes. The default value stands for whatever cannot be known.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly struct Need
{
    internal Need(ServiceKey key, NeedKind kind, Collector? collector = null, bool takesOwnName = false, ServiceType? preferred = null) =>
        (Key, Kind, Collector, TakesOwnName, Preferred) = (key, kind, collector, takesOwnName, preferred);

    private Need(ServiceType type) => (Key, Kind) = (new(type, null), NeedKind.Required);

    internal readonly ServiceKey Key;

    internal readonly NeedKind Kind;

    internal readonly bool TakesOwnName;

    /// <summary>The type that is supplied in its place if that is registered.</summary>
    internal readonly ServiceType? Preferred;

    internal readonly Collector? Collector;

    internal bool IsService => Kind >= NeedKind.Required;

    /// <summary>Every build invokes the key.</summary>
    public static Need Required<T>(NamedKey<T> key = default)
        where T : notnull => new(key.Untyped, NeedKind.Required);

    /// <summary>Every build invokes each unnamed key. A process compiles one such call much sooner than an array of <see cref="Required"/>.</summary>
    public static Need[] Each<T1>()
        where T1 : notnull => [new(ServiceType<T1>.Instance)];

    /// <inheritdoc cref="Each{T1}"/>
    public static Need[] Each<T1, T2>()
        where T1 : notnull where T2 : notnull =>
        [new(ServiceType<T1>.Instance), new(ServiceType<T2>.Instance)];

    /// <inheritdoc cref="Each{T1}"/>
    public static Need[] Each<T1, T2, T3>()
        where T1 : notnull where T2 : notnull where T3 : notnull =>
        [new(ServiceType<T1>.Instance), new(ServiceType<T2>.Instance), new(ServiceType<T3>.Instance)];

    /// <inheritdoc cref="Each{T1}"/>
    public static Need[] Each<T1, T2, T3, T4>()
        where T1 : notnull where T2 : notnull where T3 : notnull where T4 : notnull =>
        [new(ServiceType<T1>.Instance), new(ServiceType<T2>.Instance), new(ServiceType<T3>.Instance), new(ServiceType<T4>.Instance)];

    /// <inheritdoc cref="Each{T1}"/>
    public static Need[] Each<T1, T2, T3, T4, T5>()
        where T1 : notnull where T2 : notnull where T3 : notnull where T4 : notnull where T5 : notnull =>
        [new(ServiceType<T1>.Instance), new(ServiceType<T2>.Instance), new(ServiceType<T3>.Instance), new(ServiceType<T4>.Instance), new(ServiceType<T5>.Instance)];

    /// <inheritdoc cref="Each{T1}"/>
    public static Need[] Each<T1, T2, T3, T4, T5, T6>()
        where T1 : notnull where T2 : notnull where T3 : notnull where T4 : notnull where T5 : notnull where T6 : notnull =>
        [
            new(ServiceType<T1>.Instance), new(ServiceType<T2>.Instance), new(ServiceType<T3>.Instance),
            new(ServiceType<T4>.Instance), new(ServiceType<T5>.Instance), new(ServiceType<T6>.Instance),
        ];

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
        where T : notnull => new(default(NamedKey<T>).Untyped, NeedKind.All, Collector<T>.Instance);

    /// <summary>A collection parameter. It is supplied as an array, which has the host's members too.</summary>
    public static Need Members<T>()
        where T : notnull => new(default(NamedKey<T>).Untyped, NeedKind.Members, Collector<T>.Instance);

    /// <summary>The service that a decorator wraps.</summary>
    public static Need Inner<T>()
        where T : notnull => new(default(NamedKey<T>).Untyped, NeedKind.Inner);

    /// <summary>The name of the registration that is being built, or null.</summary>
    public static Need OwnName() => new(default, NeedKind.OwnName);

    /// <summary>The same need, under the name of the registration that is being built.</summary>
    public Need WithOwnName() => new(Key, Kind, Collector, takesOwnName: true, Preferred);

    /// <summary>The same need, unless <typeparamref name="TParameter"/> itself is registered, which is then supplied.</summary>
    public Need Unless<TParameter>()
        where TParameter : notnull => new(Key, Kind, Collector, TakesOwnName, ServiceType<TParameter>.Instance);

    internal static bool HasUnknown(Need[] needs)
    {
        for (var i = 0; i < needs.Length; i++)
        {
            if (needs[i].Kind == NeedKind.Unknown)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>The need as the registration with the given key has it.</summary>
    internal Need For(in ServiceKey own) => new(KeyFor(own), Kind, Collector, TakesOwnName, Preferred);

    internal ServiceKey KeyFor(in ServiceKey own) => TakesOwnName ? new(Key.Type, own.GivenName) : Key;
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
