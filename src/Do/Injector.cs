using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using Do.CompilerServices;

namespace Do;

/// <summary>
/// Holds registrations, and builds, shares and stops their services. Every member is safe to call from any thread.
/// Verbs such as <c>Provide</c>, <c>Override</c> and <c>Shutdown</c> are extension methods in this namespace.
/// </summary>
[DebuggerDisplay("{Do.InjectorDebugView.Summarize(this),nq}")]
[DebuggerTypeProxy("Do.InjectorDebugView, Do")]
public sealed class Injector : IDisposable, IAsyncDisposable
{
    // The root's unnamed bindings. It is BindingTable.None wherever a hit would skip needed work: in a view, which records
    // dependencies, in a scope that is unlinked, and once shutdown has begun.
    private volatile Binding[] _table;

    /// <summary>Creates an empty injector.</summary>
    public Injector(InjectorOptions? options = null)
    {
        Scope = new Scope(new ScopeTree(options ?? InjectorOptions.Defaults), this);
        _table = Scope.Registry!.Unnamed;
    }

    internal Injector(Scope scope, object? context) => (Scope, Context, _table) = (scope, context, BindingTable.None);

    /// <summary>A scope's own injector, which the scope gives its table.</summary>
    internal Injector(Scope scope) => (Scope, _table) = (scope, null!);

    /// <summary>One injector for the whole process, for programs that want no more.</summary>
    public static Injector Default => field ?? Interlocked.CompareExchange(ref field, new Injector(), null) ?? field;

    /// <summary>The name that <see cref="CreateScope"/> gave this scope, if any.</summary>
    public string? Name => Scope.Name;

    /// <summary>The injector that this scope was opened in, or null for a root.</summary>
    public Injector? Parent => Scope.Parent is { } parent ? ScopeView.Of(parent, Module) : null;

    /// <summary>Whether <c>Seal</c> has been called on this injector.</summary>
    public bool IsSealed => Scope.Registry?.IsSealed == true;

    /// <summary>What this is a handle on. Only the injector of a linked lambda is pointed at another.</summary>
    internal Scope Scope;

    /// <summary>
    /// Who is asking through this handle: the node whose provider received it, the frame of a linked lambda, or a <see cref="ScopeView"/>.
    /// It is null in the scope's own injector.
    /// </summary>
    internal readonly object? Context;

    /// <summary>The build whose provider received this injector.</summary>
    internal Node? Asker => Context as Node;

    /// <summary>The module from which this injector sees the services.</summary>
    internal ModuleInfo? Module => Context is null ? null
        : Context is Node asker ? asker.Binding.Definition.Viewpoint
        : Context is ScopeView view ? view.Module
        : ((Frame)Context).Module;

    internal Binding[] Table { get => _table; set => _table = value; }

    /// <summary>Returns the service, and builds it first if need be.</summary>
    /// <exception cref="InjectorException">The service is missing or could not be built.</exception>
    /// <exception cref="ObjectDisposedException">The injector has shut down.</exception>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T Invoke<T>()
        where T : notnull
    {
        var binding = Unchecked.FirstProbe(_table, ServiceType<T>.Number);
        return Unchecked.Cast<T>(binding.TypeId == ServiceType<T>.Number
            ? binding.Instance ?? Linked.Invoke(Scope, binding)
            : Resolver.Invoke(this, ServiceType<T>.Instance, null));
    }

    /// <inheritdoc cref="Invoke{T}()"/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T Invoke<T>(NamedKey<T> key)
        where T : notnull
    {
        if (key.Name is not { } name)
        {
            return Invoke<T>();
        }

        return Unchecked.Cast<T>(FindNamed(ServiceType<T>.Number, name) is { } binding
            ? binding.Instance ?? Linked.Invoke(Scope, binding)
            : Resolver.Invoke(this, ServiceType<T>.Instance, name));
    }

    /// <summary>Like <c>Invoke</c>, but returns false if this very key is not registered. Any other failure throws.</summary>
    public bool TryInvoke<T>([MaybeNullWhen(false)] out T service)
        where T : notnull => TryInvoke(default, out service);

    /// <inheritdoc cref="TryInvoke{T}(out T)"/>
    public bool TryInvoke<T>(NamedKey<T> key, [MaybeNullWhen(false)] out T service)
        where T : notnull
    {
        var instance = Resolver.TryInvoke(this, key.Untyped);
        service = instance is null ? default : Unchecked.Cast<T>(instance);
        return instance is not null;
    }

    /// <summary>Returns the service, and awaits its async provider, or those of its dependencies, if need be.</summary>
    /// <param name="cancellationToken">Ends this caller's wait. The build goes on for other callers.</param>
    public ValueTask<T> InvokeAsync<T>(CancellationToken cancellationToken = default)
        where T : notnull => InvokeAsync<T>(key: default, cancellationToken);

    /// <inheritdoc cref="InvokeAsync{T}(CancellationToken)"/>
    public ValueTask<T> InvokeAsync<T>(NamedKey<T> key, CancellationToken cancellationToken = default)
        where T : notnull
    {
        var pending = AsyncResolver.TryInvokeAsync(this, key.Untyped, cancellationToken);
        return pending is { IsCompletedSuccessfully: true, Result: { } instance } ? new(Unchecked.Cast<T>(instance)) : CastAsync(this, key, pending);

        static async ValueTask<T> CastAsync(Injector from, NamedKey<T> key, ValueTask<object?> pending) =>
            Unchecked.Cast<T>(await pending.ConfigureAwait(false) ?? throw Resolver.Missing(from, key.Untyped));
    }

    /// <summary>Opens a child injector, which holds scoped services and may have registrations of its own. Dispose it when done.</summary>
    /// <param name="name">What errors and graphs call the scope.</param>
    public Injector CreateScope(string? name = null) => Context is null
        ? Stops.OpenScope(Scope, name, hasInjector: true).Injector
        : ScopeView.Of(Stops.OpenScope(Scope, name, Asker), Module);

    /// <summary>Stops every service in shutdown order, on this thread and without timeouts, then throws what failed.</summary>
    /// <exception cref="AggregateException">Several services failed to stop. A single failure is rethrown as it is.</exception>
    public void Dispose() => Disposal.Close(Scope, TeardownMode.Blocking, this)?.GetAwaiter().GetResult();

    /// <summary>Stops every service in shutdown order, without timeouts, then throws what failed.</summary>
    /// <exception cref="AggregateException">Several services failed to stop. A single failure is rethrown as it is.</exception>
    public ValueTask DisposeAsync() => Disposal.Close(Scope, TeardownMode.Inline, this) is { } closing ? new(closing) : default;

    private Binding? FindNamed(int typeId, object name) =>
        _table != BindingTable.None ? Scope.Tree.Registry.FindNamed(typeId, name) : null;
}
