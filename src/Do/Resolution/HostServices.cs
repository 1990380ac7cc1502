namespace Do;

/// <summary>Another container, which is asked for the keys that the injector does not have.</summary>
internal abstract class HostServices
{
    public abstract bool Has(ServiceKey key);

    /// <summary>Whether the host has the service once in each scope, so that no singleton may hold it.</summary>
    public abstract bool IsScoped(ServiceKey key);

    /// <summary>Returns the service, which must be of the key's type, or null if the host has none either.</summary>
    public abstract object? Resolve(Injector from, ServiceKey key);

    /// <summary>Whether the instance came from the host, so that a provider which passes it on does not come to own it.</summary>
    public abstract bool Made(object instance, Scope scope);
}
