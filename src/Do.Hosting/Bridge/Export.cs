using Microsoft.Extensions.DependencyInjection;

namespace Do;

/// <summary>One of the injector's keys as the host knows it.</summary>
internal sealed class Export
{
    // Set only while the ledger has the host resolve this thread's export, to list an instance that is built already.
    [ThreadStatic]
    private static Offer? _offer;

    public Export(ServiceKey key, Lifetime lifetime, object? constant)
    {
        (Key, Lifetime, Constant) = (key, lifetime, constant);
        var type = HostCatalog.RuntimeType(key.Type);
        Descriptor = constant is not null ? new(type, key.Name, constant) : new(type, key.Name, (provider, _) => Supply(provider), lifetime switch
        {
            Lifetime.Singleton => ServiceLifetime.Singleton,
            Lifetime.Scoped => ServiceLifetime.Scoped,
            _ => ServiceLifetime.Transient,
        });
    }

    public ServiceKey Key { get; }

    public Lifetime Lifetime { get; }

    /// <summary>A disposable value. It is given to the host ready-made, the one way in which the host does not dispose it.</summary>
    public object? Constant { get; }

    public ServiceDescriptor Descriptor { get; }

    /// <summary>Whether the host uses this for the key, and not a later registration of its own.</summary>
    public bool IsEffective { get; set; }

    /// <summary>Whether it has been built before, and all of that build can run on the thread that asks.</summary>
    public bool RunsInline { get; set; }

    /// <summary>Whether a build has called the host from a thread that a provider started.</summary>
    public bool UsesWorkers { get; set; }

    public bool HasWarned { get; set; }

    /// <summary>Has the host cache the instance under this key, which puts it on the host's disposal list, unless it is cached already.</summary>
    public void List(HostCatalog catalog, IServiceProvider provider, object instance, Action taken)
    {
        _offer = new(this, instance, taken);
        try
        {
            catalog.Get(provider, Key);
        }
        finally
        {
            _offer = null;
        }
    }

    private object Supply(IServiceProvider provider)
    {
        if (_offer is { } offer && offer.Export == this)
        {
            offer.Taken();
            return offer.Instance;
        }

        return HostBridge.LinkOf(provider).HandOut(this);
    }

    private sealed record Offer(Export Export, object Instance, Action Taken);
}
