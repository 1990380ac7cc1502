using System.Runtime.CompilerServices;

namespace Do;

/// <summary>Registers scoped services.</summary>
public static class ScopedExtensions
{
    /// <summary>Registers a service that is built once in each scope.</summary>
    /// <exception cref="DuplicateServiceException">This injector has the key already.</exception>
    public static Registration<T> ProvideScoped<T>(
        this Injector injector, Func<Injector, T> provider,
        CallerInfo _ = default, [CallerFilePath] string file = "", [CallerLineNumber] int line = 0)
        where T : notnull => new(Registrar.Add(injector, ProviderDefinition.Of(default, Lifetime.Scoped, new(file, line), provider)));

    /// <inheritdoc cref="ProvideScoped{T}(Injector, Func{Injector, T}, CallerInfo, string, int)"/>
    public static Registration<T> ProvideScoped<T>(
        this Injector injector, NamedKey<T> key, Func<Injector, T> provider,
        CallerInfo _ = default, [CallerFilePath] string file = "", [CallerLineNumber] int line = 0)
        where T : notnull => new(Registrar.Add(injector, ProviderDefinition.Of(key, Lifetime.Scoped, new(file, line), provider)));

    /// <summary>Registers an async service that is built once in each scope. The provider's token is cancelled by shutdown.</summary>
    /// <exception cref="DuplicateServiceException">This injector has the key already.</exception>
    public static Registration<T> ProvideScoped<T>(
        this Injector injector, Func<Injector, CancellationToken, Task<T>> provider,
        CallerInfo _ = default, [CallerFilePath] string file = "", [CallerLineNumber] int line = 0)
        where T : notnull => new(Registrar.Add(injector, ProviderDefinition.Of(default, Lifetime.Scoped, new(file, line), provider)));

    /// <inheritdoc cref="ProvideScoped{T}(Injector, Func{Injector, CancellationToken, Task{T}}, CallerInfo, string, int)"/>
    public static Registration<T> ProvideScoped<T>(
        this Injector injector, NamedKey<T> key, Func<Injector, CancellationToken, Task<T>> provider,
        CallerInfo _ = default, [CallerFilePath] string file = "", [CallerLineNumber] int line = 0)
        where T : notnull => new(Registrar.Add(injector, ProviderDefinition.Of(key, Lifetime.Scoped, new(file, line), provider)));
}
