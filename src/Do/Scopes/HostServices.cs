namespace Do;

/// <summary>Another container, which is asked for the keys that the injector does not have.</summary>
internal abstract class HostServices
{
    /// <summary>False while the host's services are still being registered.</summary>
    public abstract bool IsFixed { get; }

    /// <summary>Until the services are fixed, the lifetime that the host would give the key if nothing more were added. Otherwise null.</summary>
    public abstract Lifetime? LifetimeSoFar(Injector from, ServiceKey key);

    /// <summary>Takes from the injector the keys that the host has given to others since it last looked.</summary>
    public abstract void CatchUp(ScopeTree tree);

    /// <summary>The host's own service under the key, or null if it has none.</summary>
    /// <param name="key">The key to look for.</param>
    /// <param name="isWrapped">Whether the injector has taken the key over, and wants what the host had there.</param>
    public abstract HostDefinition? Find(ServiceKey key, bool isWrapped);

    /// <summary>The names under which the host has the type. Null stands for no name.</summary>
    public abstract IEnumerable<object?> NamesOf(ServiceType type);

    /// <summary>Whether a collection parameter of the type is to be taken from the host.</summary>
    /// <param name="type">The type of the members.</param>
    /// <param name="builder">The injector that is about to build it. Without one, this tells whether the host has members of its own.</param>
    public abstract bool HasMembers(ServiceType type, ScopeTree? builder);

    /// <summary>Merges the host's collection with the injector's. An item that is a <see cref="Binding"/> is yet to be invoked.</summary>
    public abstract List<object?> Merge(ServiceType type, IEnumerable<object?> hosted, IEnumerable<Binding> own);

    /// <summary>Whether the instance came from the host, so that a provider which passes it on does not come to own it.</summary>
    public abstract bool Made(object instance, Scope scope);

    /// <summary>The registration that the key had, if the caller is the very factory that the host put in its place.</summary>
    public abstract Binding? Replaced(Binding hosted);
}
