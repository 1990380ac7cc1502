using System.Runtime.CompilerServices;

namespace Do;

#pragma warning disable RS0030 // The generator reads these typeof expressions at compile time. Nothing looks at the values.

/// <summary>
/// Registers many services in one call: an open generic, or every implementation of a type. The source generator replaces each
/// call with ordinary registrations at compile time, so each <see cref="Type"/> must be a <c>typeof</c> in the call itself.
/// </summary>
public static class FamilyExtensions
{
    /// <summary>
    /// Registers a singleton for each closed type of an open generic that this project or its references use, as in
    /// <c>Provide(typeof(IRepo&lt;&gt;), typeof(Repo&lt;&gt;))</c>. A closed registration of the same key wins, whichever comes first.
    /// </summary>
    /// <exception cref="DuplicateServiceException">Another open generic on this injector has one of the keys.</exception>
    public static void Provide(
        this Injector injector, Type service, Type implementation,
        CallerInfo _ = default, [CallerFilePath] string file = "", [CallerLineNumber] int line = 0) => throw WiringErrors.NotWired(nameof(Provide), new(file, line));

    /// <summary>Registers a scoped service for each closed type of an open generic that this project or its references use.</summary>
    /// <inheritdoc cref="Provide" path="/exception"/>
    public static void ProvideScoped(
        this Injector injector, Type service, Type implementation,
        CallerInfo _ = default, [CallerFilePath] string file = "", [CallerLineNumber] int line = 0) => throw WiringErrors.NotWired(nameof(ProvideScoped), new(file, line));

    /// <summary>Registers a transient for each closed type of an open generic that this project or its references use.</summary>
    /// <inheritdoc cref="Provide" path="/exception"/>
    public static void ProvideTransient(
        this Injector injector, Type service, Type implementation,
        CallerInfo _ = default, [CallerFilePath] string file = "", [CallerLineNumber] int line = 0) => throw WiringErrors.NotWired(nameof(ProvideTransient), new(file, line));

    /// <summary>Wraps each registration of an open generic's closed types, named or not, as in <c>Decorate(typeof(IRepo&lt;&gt;), typeof(Cached&lt;&gt;))</c>.</summary>
    /// <exception cref="ServiceNotFoundException">None is registered.</exception>
    public static void Decorate(
        this Injector injector, Type service, Type decorator,
        CallerInfo _ = default, [CallerFilePath] string file = "", [CallerLineNumber] int line = 0) => throw WiringErrors.NotWired(nameof(Decorate), new(file, line));

    /// <summary>
    /// Registers each concrete implementation of <typeparamref name="T"/> in this project, or in the assembly of <paramref name="from"/>, in
    /// order of full name. The only one gets the unnamed key if that is free. Otherwise each is a nameless member of the collection.
    /// </summary>
    public static void ProvideAll<T>(
        this Injector injector, Lifetime lifetime, Type? from = null,
        CallerInfo _ = default, [CallerFilePath] string file = "", [CallerLineNumber] int line = 0)
        where T : notnull => throw WiringErrors.NotWired<T>(nameof(ProvideAll), new(file, line));

    /// <summary>Does as <see cref="ProvideAll{T}"/> does for each closed type of an open generic, as in <c>ProvideAll(typeof(IHandler&lt;,&gt;), Lifetime.Scoped)</c>.</summary>
    public static void ProvideAll(
        this Injector injector, Type service, Lifetime lifetime, Type? from = null,
        CallerInfo _ = default, [CallerFilePath] string file = "", [CallerLineNumber] int line = 0) => throw WiringErrors.NotWired(nameof(ProvideAll), new(file, line));
}
