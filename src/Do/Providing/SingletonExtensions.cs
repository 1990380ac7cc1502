using System.Runtime.CompilerServices;

namespace Do;

/// <summary>Registers singletons.</summary>
public static class SingletonExtensions
{
    /// <summary>Registers a singleton, which is built once, on first use.</summary>
    /// <exception cref="DuplicateServiceException">This injector has the key already.</exception>
    public static Registration<T> Provide<T>(
        this Injector injector, Func<Injector, T> provider,
        CallerInfo _ = default, [CallerFilePath] string file = "", [CallerLineNumber] int line = 0)
        where T : notnull => new(Registrar.Add(injector, ProviderDefinition.Of(default, Lifetime.Singleton, new(file, line), provider)));

    /// <inheritdoc cref="Provide{T}(Injector, Func{Injector, T}, CallerInfo, string, int)"/>
    public static Registration<T> Provide<T>(
        this Injector injector, NamedKey<T> key, Func<Injector, T> provider,
        CallerInfo _ = default, [CallerFilePath] string file = "", [CallerLineNumber] int line = 0)
        where T : notnull => new(Registrar.Add(injector, ProviderDefinition.Of(key, Lifetime.Singleton, new(file, line), provider)));

    /// <summary>Registers an async singleton, which is built once, on first use. The provider's token is cancelled by shutdown.</summary>
    /// <exception cref="DuplicateServiceException">This injector has the key already.</exception>
    public static Registration<T> Provide<T>(
        this Injector injector, Func<Injector, CancellationToken, Task<T>> provider,
        CallerInfo _ = default, [CallerFilePath] string file = "", [CallerLineNumber] int line = 0)
        where T : notnull => new(Registrar.Add(injector, ProviderDefinition.Of(default, Lifetime.Singleton, new(file, line), provider)));

    /// <inheritdoc cref="Provide{T}(Injector, Func{Injector, CancellationToken, Task{T}}, CallerInfo, string, int)"/>
    public static Registration<T> Provide<T>(
        this Injector injector, NamedKey<T> key, Func<Injector, CancellationToken, Task<T>> provider,
        CallerInfo _ = default, [CallerFilePath] string file = "", [CallerLineNumber] int line = 0)
        where T : notnull => new(Registrar.Add(injector, ProviderDefinition.Of(key, Lifetime.Singleton, new(file, line), provider)));
}
