namespace Do;

/// <summary>Supplies services to code that is not registered. The source generator replaces each call at compile time.</summary>
public static class CallExtensions
{
    /// <summary>Builds a new object, which is not registered and is the caller's to dispose.</summary>
    /// <param name="injector">Supplies the constructor's parameters, and the <c>required</c> and <c>[Inject]</c> members.</param>
    /// <param name="arguments">Values to use in place of services. Each goes to the first free parameter of its type.</param>
    public static T Create<T>(this Injector injector, params object?[] arguments)
        where T : notnull => throw WiringErrors.NotWired<T>(nameof(Create));

    /// <summary>Sets the fields and properties of <typeparamref name="T"/> that are marked <c>[Inject]</c>, and returns the target.</summary>
    public static T Fill<T>(this Injector injector, T target)
        where T : class => throw WiringErrors.NotWired<T>(nameof(Fill));

    /// <summary>Calls a lambda or method with its parameters supplied. Returns its result, or null if it has none.</summary>
    /// <param name="injector">Supplies the parameters.</param>
    /// <param name="method">What to call.</param>
    /// <param name="arguments">Values to use in place of services. Each goes to the first free parameter of its type.</param>
    public static object? Call(this Injector injector, Delegate method, params object?[] arguments) => throw NotWired();

    /// <summary>Calls a lambda or method with its parameters supplied, and returns its result.</summary>
    /// <inheritdoc cref="Call(Injector, Delegate, object[])" path="/param"/>
    public static TResult Call<TResult>(this Injector injector, Delegate method, params object?[] arguments) => throw NotWired();

    /// <inheritdoc cref="Call{TResult}(Injector, Delegate, object[])"/>
    public static TResult Call<T1, TResult>(
        this Injector injector, Func<T1, TResult> method, params object?[] arguments) => throw NotWired();

    /// <inheritdoc cref="Call{TResult}(Injector, Delegate, object[])"/>
    public static TResult Call<T1, T2, TResult>(
        this Injector injector, Func<T1, T2, TResult> method, params object?[] arguments) => throw NotWired();

    /// <inheritdoc cref="Call{TResult}(Injector, Delegate, object[])"/>
    public static TResult Call<T1, T2, T3, TResult>(
        this Injector injector, Func<T1, T2, T3, TResult> method, params object?[] arguments) => throw NotWired();

    /// <inheritdoc cref="Call{TResult}(Injector, Delegate, object[])"/>
    public static TResult Call<T1, T2, T3, T4, TResult>(
        this Injector injector, Func<T1, T2, T3, T4, TResult> method, params object?[] arguments) => throw NotWired();

    /// <inheritdoc cref="Call{TResult}(Injector, Delegate, object[])"/>
    public static TResult Call<T1, T2, T3, T4, T5, TResult>(
        this Injector injector, Func<T1, T2, T3, T4, T5, TResult> method, params object?[] arguments) => throw NotWired();

    /// <inheritdoc cref="Call{TResult}(Injector, Delegate, object[])"/>
    public static TResult Call<T1, T2, T3, T4, T5, T6, TResult>(
        this Injector injector, Func<T1, T2, T3, T4, T5, T6, TResult> method, params object?[] arguments) => throw NotWired();

    /// <inheritdoc cref="Call{TResult}(Injector, Delegate, object[])"/>
    public static TResult Call<T1, T2, T3, T4, T5, T6, T7, TResult>(
        this Injector injector, Func<T1, T2, T3, T4, T5, T6, T7, TResult> method, params object?[] arguments) => throw NotWired();

    /// <inheritdoc cref="Call{TResult}(Injector, Delegate, object[])"/>
    public static TResult Call<T1, T2, T3, T4, T5, T6, T7, T8, TResult>(
        this Injector injector, Func<T1, T2, T3, T4, T5, T6, T7, T8, TResult> method, params object?[] arguments) => throw NotWired();

    private static InjectorException NotWired() => WiringErrors.NotWired(nameof(Call), null);
}
