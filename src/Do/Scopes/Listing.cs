namespace Do;

/// <summary>The bindings of a scope at one moment, with the indexes that some queries need.</summary>
internal sealed class Listing(Scope? parent, Binding[] filed)
{
    /// <summary>The registrations in their order.</summary>
    public Binding[] Bindings { get; } = Array.FindAll(filed, binding => binding.Key.Name is not ReplacedName { IsMember: false });

    /// <summary>Those that a host has removed. Only a factory of the host that wraps one can still reach it.</summary>
    public IEnumerable<Binding> Detached => filed.Where(binding => binding.Key.Name is ReplacedName { IsMember: false });

    public ILookup<ServiceType, Binding> ByType => field ??= Bindings.ToLookup(binding => binding.Key.Type);

    public Binding[] Aliases => field ??= Array.FindAll(Bindings, binding => binding.IsAlias);

    // Names that differ from each other, and from those of the parent scopes' types.
    private ServiceNames Names => field ??= new(Bindings.Select(binding => binding.Key).Concat(
        from level in parent?.FromRoot() ?? []
        where level.Registry is not null
        from own in ByType
        from namesake in level.Registry!.All.TypesByName[own.Key.Name]
        where namesake != own.Key
        select new ServiceKey(namesake, null)));

    private ILookup<string, ServiceType> TypesByName => field ??= ByType.Select(group => group.Key).ToLookup(type => type.Name);

    public string NameOf(ServiceKey key) => Names.Find(key) ?? key.ToString();
}
