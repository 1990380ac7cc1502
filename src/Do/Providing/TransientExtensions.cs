using System.Runtime.CompilerServices;

namespace Do;

/// <summary>Registers transient services.</summary>
public static class TransientExtensions
{
    /// <summary>Registers a service that is built anew for each invocation.</summary>
    /// <exception cref="DuplicateServiceException">This injector has the key already.</exception>
    public static Registration<T> ProvideTransient<T>(
        this Injector injector, Func<Injector, T> provider,
        CallerInfo _ = default, [CallerFilePath] string file = "", [CallerLineNumber] int line = 0)
        where T : notnull => new(Registrar.Add(injector, ProviderDefinition.Of(default, Lifetime.Transient, new(file, line), provider)));

    /// <inheritdoc cref="ProvideTransient{T}(Injector, Func{Injector, T}, CallerInfo, string, int)"/>
    public static Registration<T> ProvideTransient<T>(
        this Injector injector, NamedKey<T> key, Func<Injector, T> provider,
        CallerInfo _ = default, [CallerFilePath] string file = "", [CallerLineNumber] int line = 0)
        where T : notnull => new(Registrar.Add(injector, ProviderDefinition.Of(key, Lifetime.Transient, new(file, line), provider)));

    /// <summary>Registers an async service that is built anew for each invocation. The provider's token is cancelled by shutdown.</summary>
    /// <exception cref="DuplicateServiceException">This injector has the key already.</exception>
    public static Registration<T> ProvideTransient<T>(
        this Injector injector, Func<Injector, CancellationToken, Task<T>> provider,
        CallerInfo _ = default, [CallerFilePath] string file = "", [CallerLineNumber] int line = 0)
        where T : notnull => new(Registrar.Add(injector, ProviderDefinition.Of(default, Lifetime.Transient, new(file, line), provider)));

    /// <inheritdoc cref="ProvideTransient{T}(Injector, Func{Injector, CancellationToken, Task{T}}, CallerInfo, string, int)"/>
    public static Registration<T> ProvideTransient<T>(
        this Injector injector, NamedKey<T> key, Func<Injector, CancellationToken, Task<T>> provider,
        CallerInfo _ = default, [CallerFilePath] string file = "", [CallerLineNumber] int line = 0)
        where T : notnull => new(Registrar.Add(injector, ProviderDefinition.Of(key, Lifetime.Transient, new(file, line), provider)));
}
