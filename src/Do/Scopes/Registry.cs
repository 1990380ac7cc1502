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

    public bool IsSealed;

    public Aliases? Aliases;

    /// <summary>The loaded modules in load order. The array is replaced, never changed.</summary>
    public ModuleInfo[] Modules { get; set => (field, _blueprint) = (value, null); } = [];

    /// <summary>The open generics, which only errors read. The array is replaced, never changed.</summary>
    public OpenGeneric[] OpenGenerics { get; set => (field, _blueprint) = (value, null); } = [];

    /// <summary>The active overrides of each key, oldest first.</summary>
    public Dictionary<ServiceKey, List<Replacement>> Overrides => field ??= [];

    /// <summary>Every binding, in registration order.</summary>
    public Listing All => _listing ?? List();

    public Binding? Find(ServiceKey key)
    {
        // Read first: once it is null, the tables are complete.
        var source = _source;
        var binding = FindFiled(key) ?? (source?.Contains(key) == true ? Bind(source, key) : null);
        return binding is { IsRemoved: false } ? binding : null;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Binding? FindNamed(int typeId, object name) => _named.Find(typeId, name, ServiceKey.Hash(typeId, name));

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

    /// <summary>Files the binding under another name, which is free, and frees its key. The caller holds the monitor.</summary>
    public void Rename(Binding binding, object? name)
    {
        Store(new(scope, binding.Definition.Copy()) { IsRemoved = true });
        Overrides.Remove(binding.Key);
        foreach (var layer in binding.Layers())
        {
            layer.Definition.Key = new(layer.Key.Type, name);
        }

        Put(binding);
    }

    /// <summary>Forgets what was derived from the registrations. The caller holds the monitor.</summary>
    public void Changed()
    {
        (_listing, _blueprint) = (null, null);
        Volatile.Write(ref _version, _version + 1);
        if (scope.Parent is null && scope.Tree.HasLinks)
        {
            scope.Tree.NextEpoch();
        }
    }

    /// <summary>The registrations as they are now, for clones.</summary>
    public Blueprint ToBlueprint()
    {
        lock (this)
        {
            return _blueprint ??= new Blueprint([.. All.Bindings, .. All.Detached], Modules) { OpenGenerics = OpenGenerics };
        }
    }

    /// <summary>Makes a new registry a clone. Bindings are made on first use, so cloning costs the same at any size.</summary>
    public void Follow(Blueprint source)
    {
        (Modules, OpenGenerics, _nextOrder) = (source.Modules, source.OpenGenerics, source.Keys.Length);
        (_source, _blueprint) = (source, source);

        // These must be held from the start, or a provider that returns one would become its owner.
        foreach (var key in source.HookedValues)
        {
            Find(key);
        }
    }

    private Binding? FindFiled(ServiceKey key) => key.Name is null ? _unnamed.Find(key.Type.Id, null, key.Type.Id) : FindNamed(key.Type.Id, key.Name);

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
            if (FindFiled(key) is not { } binding)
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
}

/// <summary>One override, as its registry knows it.</summary>
internal class Replacement
{
    /// <summary>What to put back, or null if the key was a parent scope's or the host's.</summary>
    public Binding? Replaced;
}
