namespace Do;

/// <summary>Another container, which is asked for the keys that the injector does not have.</summary>
internal abstract class HostServices
{
    public abstract bool Has(ServiceKey key);

    /// <summary>Returns the service, which must be of the key's type, or null if the host has none either.</summary>
    public abstract object? Resolve(Injector from, ServiceKey key);
}
