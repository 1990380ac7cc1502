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
}
