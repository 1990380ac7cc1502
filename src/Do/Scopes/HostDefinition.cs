namespace Do;

/// <summary>A service of the host's container. The host shares and disposes it, so it gets no node.</summary>
internal abstract class HostDefinition : Definition
{
    protected HostDefinition(ServiceKey key, Lifetime lifetime)
        : base(key, lifetime, new("", 0)) => Needs = [];

    /// <summary>Whether the host makes it up, as it does a collection, and nobody registered it.</summary>
    public bool IsImplicit { get; init; }

    /// <summary>Whether the host closes an open generic for it, and has no registration of this very type.</summary>
    public abstract bool IsFromOpenGeneric { get; }

    /// <summary>Whether it may hold services of the injector, which no edge would show.</summary>
    public abstract bool MayHoldServices { get; }

    /// <summary>Whether every request gives the same instance.</summary>
    public virtual bool IsConstant => Lifetime == Lifetime.Singleton;

    /// <summary>Whether every request in one scope does.</summary>
    public abstract bool IsOnePerScope { get; }

    /// <summary>Asks the host.</summary>
    /// <param name="scope">The scope that asks.</param>
    /// <param name="from">The injector that was called, unless that is the scope's own.</param>
    /// <param name="thread">This thread.</param>
    public abstract object? Get(Scope scope, Injector? from, HostThread thread);

    public override object? Construct(Injector injector, object?[] inputs) => throw new System.Diagnostics.UnreachableException();
}
