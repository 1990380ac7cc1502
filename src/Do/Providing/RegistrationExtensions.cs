using System.Runtime.CompilerServices;

namespace Do;

/// <summary>Registers values, placeholders, aliases and decorators.</summary>
public static class RegistrationExtensions
{
    /// <summary>Registers a ready-made instance. It gets its hooks, but is disposed only if it is <c>Owned()</c>.</summary>
    /// <exception cref="DuplicateServiceException">This injector has the key already.</exception>
    public static Registration<T> ProvideValue<T>(
        this Injector injector, T value,
        CallerInfo _ = default, [CallerFilePath] string file = "", [CallerLineNumber] int line = 0)
        where T : notnull => injector.ProvideValue(default, value, _, file, line);

    /// <inheritdoc cref="ProvideValue{T}(Injector, T, CallerInfo, string, int)"/>
    [OverloadResolutionPriority(1)] // A target-typed new() or default is the value, not the CallerInfo of the other overload.
    public static Registration<T> ProvideValue<T>(
        this Injector injector, NamedKey<T> key, T value,
        CallerInfo _ = default, [CallerFilePath] string file = "", [CallerLineNumber] int line = 0)
        where T : notnull => new(Registrar.Add(injector, new ValueDefinition(key.Untyped, new(file, line), value)));

    /// <summary>Declares a scoped service that each scope supplies with <c>ProvideValue</c>.</summary>
    public static Registration<T> ProvidePlaceholder<T>(
        this Injector injector, NamedKey<T> key = default,
        CallerInfo _ = default, [CallerFilePath] string file = "", [CallerLineNumber] int line = 0)
        where T : notnull => new(Registrar.Add(injector, new PlaceholderDefinition(key.Untyped, new(file, line))));

    /// <summary>Makes the service <typeparamref name="T"/> available as <typeparamref name="TAlias"/> too, with the same lifetime.</summary>
    public static Registration<TAlias> Alias<TAlias, T>(
        this Injector injector, NamedKey<TAlias> alias = default, NamedKey<T> target = default,
        CallerInfo _ = default, [CallerFilePath] string file = "", [CallerLineNumber] int line = 0)
        where TAlias : notnull
        where T : notnull, TAlias => new(Registrar.Add(injector, new AliasDefinition(alias.Untyped, new(file, line), target.Untyped)
        {
            AddedAs = (injector ?? throw new ArgumentNullException(nameof(injector))).Scope.Tree.Host?.LifetimeSoFar(injector, target.Untyped),
        }));

    /// <summary>Wraps a registered service, keeping its lifetime. The last decorator is the outermost.</summary>
    /// <exception cref="ServiceNotFoundException">The key is not registered.</exception>
    public static void Decorate<T>(
        this Injector injector, Func<Injector, T, T> decorator,
        CallerInfo _ = default, [CallerFilePath] string file = "", [CallerLineNumber] int line = 0)
        where T : notnull => injector.Decorate(default, decorator, _, file, line);

    /// <inheritdoc cref="Decorate{T}(Injector, Func{Injector, T, T}, CallerInfo, string, int)"/>
    public static void Decorate<T>(
        this Injector injector, NamedKey<T> key, Func<Injector, T, T> decorator,
        CallerInfo _ = default, [CallerFilePath] string file = "", [CallerLineNumber] int line = 0)
        where T : notnull => Decoration.Add(injector, DecoratorDefinition.Of(key, new(file, line), decorator));

    /// <summary>Refuses any later registration or override on this injector. Its clones and scopes start unsealed.</summary>
    public static void Seal(this Injector injector)
    {
        ArgumentNullException.ThrowIfNull(injector);
        var registry = injector.Scope.EnsureRegistry();
        lock (registry)
        {
            registry.IsSealed = true;
        }
    }
}
