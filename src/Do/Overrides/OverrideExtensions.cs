using System.Runtime.CompilerServices;

namespace Do;

/// <summary>Replaces services, mostly in tests.</summary>
public static class OverrideExtensions
{
    /// <summary>
    /// Replaces a service, decorators included, and keeps its lifetime. What was built on it is rebuilt on next use.
    /// On a scope, it affects that scope alone.
    /// </summary>
    /// <returns>A handle that restores the original when it is disposed.</returns>
    /// <exception cref="ServiceNotFoundException">The key is not registered.</exception>
    public static IDisposable Override<T>(
        this Injector injector, Func<Injector, T> provider,
        CallerInfo _ = default, [CallerFilePath] string file = "", [CallerLineNumber] int line = 0)
        where T : notnull => injector.Override(default, provider, _, file, line);

    /// <inheritdoc cref="Override{T}(Injector, Func{Injector, T}, CallerInfo, string, int)"/>
    public static IDisposable Override<T>(
        this Injector injector, NamedKey<T> key, Func<Injector, T> provider,
        CallerInfo _ = default, [CallerFilePath] string file = "", [CallerLineNumber] int line = 0)
        where T : notnull => OverrideHandle.Apply(injector, ProviderDefinition.Of(key, default, new(file, line), provider));

    /// <inheritdoc cref="Override{T}(Injector, Func{Injector, T}, CallerInfo, string, int)"/>
    public static IDisposable Override<T>(
        this Injector injector, Func<Injector, CancellationToken, Task<T>> provider,
        CallerInfo _ = default, [CallerFilePath] string file = "", [CallerLineNumber] int line = 0)
        where T : notnull => injector.Override(default, provider, _, file, line);

    /// <inheritdoc cref="Override{T}(Injector, Func{Injector, T}, CallerInfo, string, int)"/>
    public static IDisposable Override<T>(
        this Injector injector, NamedKey<T> key, Func<Injector, CancellationToken, Task<T>> provider,
        CallerInfo _ = default, [CallerFilePath] string file = "", [CallerLineNumber] int line = 0)
        where T : notnull => OverrideHandle.Apply(injector, ProviderDefinition.Of(key, default, new(file, line), provider));

    /// <summary>Like <c>Override</c>, with a ready-made instance, which gets its hooks but is not disposed.</summary>
    /// <returns>A handle that restores the original when it is disposed.</returns>
    /// <exception cref="ServiceNotFoundException">The key is not registered.</exception>
    public static IDisposable OverrideValue<T>(
        this Injector injector, T value,
        CallerInfo _ = default, [CallerFilePath] string file = "", [CallerLineNumber] int line = 0)
        where T : notnull => injector.OverrideValue(default, value, _, file, line);

    /// <inheritdoc cref="OverrideValue{T}(Injector, T, CallerInfo, string, int)"/>
    [OverloadResolutionPriority(1)] // A target-typed new() or default is the value, not the CallerInfo of the other overload.
    public static IDisposable OverrideValue<T>(
        this Injector injector, NamedKey<T> key, T value,
        CallerInfo _ = default, [CallerFilePath] string file = "", [CallerLineNumber] int line = 0)
        where T : notnull => OverrideHandle.Apply(injector, new ValueDefinition(key.Untyped, new(file, line), value));

    /// <summary>
    /// Returns an independent injector with the same registrations and no built instance. Values are shared, and the clone
    /// never stops or disposes them. The clone of a scope comes with clones of its parents, which shut down with it.
    /// </summary>
    public static Injector Clone(this Injector injector)
    {
        ArgumentNullException.ThrowIfNull(injector);
        return Cloning.Clone(injector.Scope, injector.Scope.Tree.Options).Injector;
    }

    /// <summary>Like <see cref="Clone(Injector)"/>, with other settings, such as a test's fake clock.</summary>
    public static Injector Clone(this Injector injector, InjectorOptions options)
    {
        ArgumentNullException.ThrowIfNull(injector);
        ArgumentNullException.ThrowIfNull(options);
        return Cloning.Clone(injector.Scope, options).Injector;
    }
}
