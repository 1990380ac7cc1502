using System.Runtime.CompilerServices;

namespace Do;

/// <summary>
/// The registrations of one scope. Writers hold its monitor, under which no provider or hook runs, and may take gates
/// inside it. Lookups take no lock, except the first of each key in a clone, which binds it from the blueprint.
/// </summary>
internal sealed class Registry(Scope scope)
{
    private BindingTable _unnamed = new(scope.Parent is null ? 32 : 0);
    private BindingTable _named = new(0);
    private volatile Blueprint? _source;
    private volatile Listing? _listing;
    private Blueprint? _blueprint;
    private int _nextOrder;
    private int _version;

    public Binding[] Unnamed => _unnamed.Slots;

    /// <summary>Changes after every change to a registration or its options.</summary>
    public int Version => Volatile.Read(ref _version);

    public bool IsSealed { get; set; }

    /// <summary>The loaded modules in load order. The array is replaced, never changed.</summary>
    public ModuleInfo[] Modules { get; set => (field, _blueprint) = (value, null); } = [];

    /// <summary>The active overrides of each key, oldest first.</summary>
    public Dictionary<ServiceKey, List<OverrideHandle>> Overrides => field ??= [];

    /// <summary>Every binding, in registration order.</summary>
    public Listing All => _listing ?? List();

    public Binding? Find(ServiceKey key)
    {
        // Read first: once it is null, the tables are complete.
        var source = _source;
        var binding = Probe(key) ?? (source?.Contains(key) == true ? Bind(source, key) : null);
        return binding is { IsRemoved: false } ? binding : null;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Binding? FindNamed(int typeId, object name) => _named.Find(typeId, name, ServiceKey.Hash(typeId, name));

    /// <summary>Throws unless the scope takes registrations. The caller holds the monitor.</summary>
    public void CheckWritable(ServiceKey? key = null)
    {
        if (scope.State != ScopeState.Open)
        {
            throw UsageErrors.Closed(scope);
        }

        if (IsSealed)
        {
            throw UsageErrors.Sealed(key);
        }
    }

    /// <summary>Adds a binding whose key is free. The caller holds the monitor.</summary>
    public void Add(Binding binding)
    {
        binding.Order = _nextOrder++;
        Put(binding);
    }

    /// <summary>Files the binding under its key, in the place of any other. The caller holds the monitor.</summary>
    public void Put(Binding binding)
    {
        Store(binding);
        Changed();
    }

    /// <summary>Frees the binding's key. The caller holds the monitor.</summary>
    public void Remove(Binding binding)
    {
        binding.IsRemoved = true;
        Changed();
    }

    /// <summary>Forgets what was derived from the registrations. The caller holds the monitor.</summary>
    public void Changed()
    {
        (_listing, _blueprint) = (null, null);
        Volatile.Write(ref _version, _version + 1);
    }

    /// <summary>The registrations as they are now, for clones.</summary>
    public Blueprint ToBlueprint()
    {
        lock (this)
        {
            return _blueprint ??= new Blueprint(All.Bindings, Modules);
        }
    }

    /// <summary>Makes a new registry a clone. Bindings are made on first use, so cloning costs the same at any size.</summary>
    public void Follow(Blueprint source)
    {
        (Modules, _nextOrder) = (source.Modules, source.Keys.Length);
        (_source, _blueprint) = (source, source);

        // These must be held from the start, or a provider that returns one would become its owner.
        foreach (var key in source.HookedValues)
        {
            Find(key);
        }
    }

    private Binding? Probe(ServiceKey key) => key.Name is null ? _unnamed.Find(key.Type.Id, null, key.Type.Id) : FindNamed(key.Type.Id, key.Name);

    private void Store(Binding binding)
    {
        if (binding.Key.Name is not null)
        {
            _named.Put(binding);
            return;
        }

        var before = _unnamed.Slots;
        _unnamed.Put(binding);
        if (before != _unnamed.Slots && scope.Parent is null)
        {
            scope.ShareTable(_unnamed.Slots);
        }
    }

    private Binding Bind(Blueprint source, ServiceKey key)
    {
        lock (this)
        {
            if (Probe(key) is not { } binding)
            {
                binding = source.Bind(scope, key);
                Store(binding);
            }

            return binding;
        }
    }

    private Listing List()
    {
        lock (this)
        {
            foreach (var key in _source?.Keys ?? [])
            {
                Find(key);
            }

            _source = null;
            return _listing ??= new(scope.Parent, [.. _unnamed.Slots.Concat(_named.Slots).Where(b => b.TypeId != 0 && !b.IsRemoved).OrderBy(b => b.Order)]);
        }
    }

    /// <summary>The bindings at one moment, with the indexes that some queries need.</summary>
    public sealed class Listing(Scope? parent, Binding[] bindings)
    {
        public Binding[] Bindings { get; } = bindings;

        public ILookup<ServiceType, Binding> ByType => field ??= Bindings.ToLookup(binding => binding.Key.Type);

        /// <summary>Names that differ from each other, and from those of the parent scopes' types.</summary>
        public ServiceNames Names => field ??= new(Bindings.Select(binding => binding.Key).Concat(
            from level in parent?.FromRoot() ?? []
            where level.Registry is not null
            from own in ByType
            from namesake in level.Registry!.All.TypesByName[own.Key.Name]
            where namesake != own.Key
            select new ServiceKey(namesake, null)));

        private ILookup<string, ServiceType> TypesByName => field ??= ByType.Select(group => group.Key).ToLookup(type => type.Name);

        public Binding[] Aliases => field ??= [.. Bindings.Where(binding => binding.IsAlias)];
    }
}
