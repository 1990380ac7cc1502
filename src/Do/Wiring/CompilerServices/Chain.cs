using System.ComponentModel;
using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;

namespace Do.CompilerServices;

/// <summary>The base of classes that the generator of Do 0.1 wrote. It is here so that they load; the injector never makes one.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
[SuppressMessage("Performance", "CA1822", Justification = "Compiled libraries refer to these as instance members.")]
public abstract class Chain
{
    /// <summary>Does nothing.</summary>
    protected Chain(bool isTraced)
    {
    }

    /// <summary>Is never called.</summary>
    public abstract object Build(Injector injector);

    /// <inheritdoc cref="Build"/>
    protected void AddPart<T>(NamedKey<T> key, int parent, WiringTable table, int site)
        where T : notnull => throw new UnreachableException();

    /// <inheritdoc cref="Build"/>
    protected void AddSingleton<T>(NamedKey<T> key)
        where T : notnull => throw new UnreachableException();

    /// <inheritdoc cref="Build"/>
    protected bool IsIntact(Injector injector) => throw new UnreachableException();

    /// <inheritdoc cref="Build"/>
    protected bool TryGet<T>(int link, [MaybeNullWhen(false)] out T service)
        where T : notnull => throw new UnreachableException();

    /// <inheritdoc cref="Build"/>
    protected object Fallback(Injector injector) => throw new UnreachableException();

    /// <inheritdoc cref="Build"/>
    protected void Enter(int link) => throw new UnreachableException();

    /// <inheritdoc cref="Build"/>
    protected void Leave(int link) => throw new UnreachableException();
}
