using System.Runtime.CompilerServices;

namespace Do;

/// <summary>Registers services whose constructors the source generator wires. It replaces each call at compile time.</summary>
public static class WiredExtensions
{
    /// <summary>Registers a singleton that is built by calling its constructor with other services.</summary>
    /// <exception cref="DuplicateServiceException">This injector has the key already.</exception>
    public static Registration<T> Provide<T>(
        this Injector injector, NamedKey<T> key = default,
        CallerInfo _ = default, [CallerFilePath] string file = "", [CallerLineNumber] int line = 0)
        where T : notnull => throw WiringErrors.NotWired<T>(nameof(Provide), new(file, line));

    /// <summary>Registers a singleton that is built by calling the constructor of <typeparamref name="TImpl"/> with other services.</summary>
    /// <exception cref="DuplicateServiceException">This injector has the key already.</exception>
    public static Registration<T> Provide<T, TImpl>(
        this Injector injector, NamedKey<T> key = default,
        CallerInfo _ = default, [CallerFilePath] string file = "", [CallerLineNumber] int line = 0)
        where T : notnull
        where TImpl : T => throw WiringErrors.NotWired<TImpl>(nameof(Provide), new(file, line));

    /// <summary>Registers a scoped service that is built by calling its constructor with other services.</summary>
    /// <exception cref="DuplicateServiceException">This injector has the key already.</exception>
    public static Registration<T> ProvideScoped<T>(
        this Injector injector, NamedKey<T> key = default,
        CallerInfo _ = default, [CallerFilePath] string file = "", [CallerLineNumber] int line = 0)
        where T : notnull => throw WiringErrors.NotWired<T>(nameof(ProvideScoped), new(file, line));

    /// <summary>Registers a scoped service that is built by calling the constructor of <typeparamref name="TImpl"/> with other services.</summary>
    /// <exception cref="DuplicateServiceException">This injector has the key already.</exception>
    public static Registration<T> ProvideScoped<T, TImpl>(
        this Injector injector, NamedKey<T> key = default,
        CallerInfo _ = default, [CallerFilePath] string file = "", [CallerLineNumber] int line = 0)
        where T : notnull
        where TImpl : T => throw WiringErrors.NotWired<TImpl>(nameof(ProvideScoped), new(file, line));

    /// <summary>Registers a transient that is built by calling its constructor with other services.</summary>
    /// <exception cref="DuplicateServiceException">This injector has the key already.</exception>
    public static Registration<T> ProvideTransient<T>(
        this Injector injector, NamedKey<T> key = default,
        CallerInfo _ = default, [CallerFilePath] string file = "", [CallerLineNumber] int line = 0)
        where T : notnull => throw WiringErrors.NotWired<T>(nameof(ProvideTransient), new(file, line));

    /// <summary>Registers a transient that is built by calling the constructor of <typeparamref name="TImpl"/> with other services.</summary>
    /// <exception cref="DuplicateServiceException">This injector has the key already.</exception>
    public static Registration<T> ProvideTransient<T, TImpl>(
        this Injector injector, NamedKey<T> key = default,
        CallerInfo _ = default, [CallerFilePath] string file = "", [CallerLineNumber] int line = 0)
        where T : notnull
        where TImpl : T => throw WiringErrors.NotWired<TImpl>(nameof(ProvideTransient), new(file, line));

    /// <summary>Wraps a service in a <typeparamref name="TDecorator"/>. Its parameter of type <typeparamref name="T"/> gets the inner service, and the rest get other services.</summary>
    /// <exception cref="ServiceNotFoundException">The key is not registered.</exception>
    public static void Decorate<T, TDecorator>(
        this Injector injector, NamedKey<T> key = default,
        CallerInfo _ = default, [CallerFilePath] string file = "", [CallerLineNumber] int line = 0)
        where T : notnull
        where TDecorator : T => throw WiringErrors.NotWired<TDecorator>(nameof(Decorate), new(file, line));

    /// <summary>Replaces a service with a <typeparamref name="TImpl"/>, whose constructor is called with other services.</summary>
    /// <returns>A handle that restores the original when it is disposed.</returns>
    /// <exception cref="ServiceNotFoundException">The key is not registered.</exception>
    public static IDisposable Override<T, TImpl>(
        this Injector injector, NamedKey<T> key = default,
        CallerInfo _ = default, [CallerFilePath] string file = "", [CallerLineNumber] int line = 0)
        where T : notnull
        where TImpl : T => throw WiringErrors.NotWired<TImpl>(nameof(Override), new(file, line));
}
