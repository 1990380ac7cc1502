using System.ComponentModel;

namespace Do.CompilerServices;

/// <summary>For generated code: one thing that a provider invokes. The default value stands for whatever cannot be known.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly struct Need
{
    private readonly Func<Injector, ValueTask<object?>>? _invokeAll;

    private Need(ServiceKey key, DependencyKind kind, Func<Injector, ValueTask<object?>>? invokeAll = null) =>
        (Dependency, _invokeAll) = (new(key, kind), invokeAll);

    internal Dependency Dependency { get; }

    internal bool IsKnown => Dependency.Key.Type is not null;

    /// <summary>Every build invokes the key.</summary>
    public static Need Required<T>(NamedKey<T> key = default)
        where T : notnull => new(key.Untyped, DependencyKind.Required);

    /// <summary>Every build invokes the key if it is registered.</summary>
    public static Need Optional<T>(NamedKey<T> key = default)
        where T : notnull => new(key.Untyped, DependencyKind.Optional);

    /// <summary>Some builds invoke the key.</summary>
    public static Need Conditional<T>(NamedKey<T> key = default)
        where T : notnull => new(key.Untyped, DependencyKind.Conditional);

    /// <summary>The key is invoked after the build.</summary>
    public static Need Deferred<T>(NamedKey<T> key = default)
        where T : notnull => new(key.Untyped, DependencyKind.Deferred);

    /// <summary>Every build invokes all registrations of the type.</summary>
    public static Need All<T>()
        where T : notnull => new(
            default(NamedKey<T>).Untyped,
            DependencyKind.All,
            static async injector => await injector.InvokeAllAsync<T>().ConfigureAwait(false));

    /// <summary>The key is invoked after the build, if it is registered.</summary>
    public static Need DeferredOptional<T>(NamedKey<T> key = default)
        where T : notnull => new(key.Untyped, DependencyKind.Conditional);

    /// <summary>A collection parameter, which is supplied as an array.</summary>
    public static Need Members<T>()
        where T : notnull => new(
            default(NamedKey<T>).Untyped,
            DependencyKind.All,
            static async injector => (await injector.InvokeAllAsync<T>().ConfigureAwait(false)).ToArray());

    /// <summary>What a constructor is given for it, or null if there is nothing to await.</summary>
    internal async ValueTask<object?> InvokeAsync(Injector injector) => Dependency switch
    {
        _ when !IsKnown => null,
        { Kind: DependencyKind.All } => await _invokeAll!(injector).ConfigureAwait(false),
        { Kind: DependencyKind.Optional, Key: var key } when Resolver.Find(injector, key) is null => Resolver.TryInvoke(injector, key),
        { Kind: DependencyKind.Required or DependencyKind.Optional, Key: var key } =>
            await AsyncResolver.InvokeAsync(injector, key, CancellationToken.None).ConfigureAwait(false),
        _ => null,
    };
}
