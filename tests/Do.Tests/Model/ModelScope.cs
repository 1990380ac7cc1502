namespace Do.Tests.Model;

/// <summary>The reference model of one injector's registrations and instances: plain dictionaries and recursion, beside the real one.</summary>
internal sealed class ModelScope(Injector real, ModelScope? parent, string name = "")
{
    public const string Module = "module";

    // In the order of registration. Each has the scope's own layer, if there is one, and then the overrides. The last counts.
    private readonly OrderedDictionary<int, (bool StandsIn, List<(IDisposable? Handle, Layer? Layer)> Stack)> _entries = [];
    private readonly HashSet<int> _privateKeys = parent?._privateKeys ?? [];

    public Injector Real => real;

    public ModelScope? Parent => parent;

    /// <summary>The singleton and scoped instances that an invocation must return.</summary>
    public List<Instance> Cached { get; } = [];

    /// <summary>Instances whose own key was overridden while they were cached, and whether a restore must bring each back.</summary>
    public Dictionary<Instance, bool> Parked { get; } = [];

    /// <summary>What must be stopped by the time this scope has closed.</summary>
    public List<Instance> Owned { get; } = [];

    public bool IsClosed { get => Volatile.Read(ref field) || parent?.IsClosed == true; set => Volatile.Write(ref field, value); }

    public IEnumerable<ModelScope> Chain => parent is null ? [this] : parent.Chain.Prepend(this);

    /// <summary>What each key stands for, in the order of registration with parents first.</summary>
    public IEnumerable<Layer> Effective => Chain.Reverse()
        .SelectMany(level => level._entries.Keys.Where(key => Find(key)!.Owner is var nearest && (nearest == level || nearest._entries[key].StandsIn)))
        .Distinct()
        .Select(key => Find(key)!);

    public Injector View(bool isInModule) => isInModule ? real.InModule(Module) : real;

    public bool Has(int key) => _entries.ContainsKey(key);

    public Layer? Find(int key, bool isInModule = false) =>
        isInModule && _privateKeys.Contains(key) ? Find(key + Slot.Count) : _entries.TryGetValue(key, out var entry) ? entry.Stack[^1].Layer : parent?.Find(key);

    public IEnumerable<Layer> Members(bool isInModule) => Effective.Where(layer => Slot.IsMember(layer.Recipe.Key) && (isInModule || layer.Key < Slot.Count));

    public void Load(Graph graph, Func<Recipe, int, Kind, Recipe> place, Func<Recipe, Maker> makerOf)
    {
        void Add(Injector injector, bool isInModule)
        {
            foreach (var (key, (random, where, decorators)) in graph.Keys.Index())
            {
                if (isInModule ? where is Place.Module or Place.Private : where == Place.Root)
                {
                    var maker = makerOf(place(random, key, random.Kind) with { IsInModule = isInModule });
                    var isPrivate = where == Place.Private && random.Kind != Kind.Placeholder && _privateKeys.Add(key);
                    Slot.Of(key).Provide(injector, maker, isPrivate);
                    File(maker, isPrivate ? key + Slot.Count : key);
                    Array.ForEach(decorators, decorator => Decorate(makerOf(place(decorator, key, Kind.Decorator) with { IsInModule = isInModule }), injector));
                }
            }
        }

        Add(real, isInModule: false);
        real.Use(Module, module => Add(module, isInModule: true));
    }

    public void Provide(Maker maker)
    {
        Slot.Of(maker.Recipe.Key).Provide(real, maker);
        File(maker, maker.Recipe.Key);
    }

    public void Decorate(Maker maker, Injector? from = null)
    {
        var key = Find(maker.Recipe.Key, maker.Recipe.IsInModule)!.Key;
        Slot.Of(maker.Recipe.Key).Decorate(from ?? View(maker.Recipe.IsInModule), maker);
        var stack = StackOf(key);
        for (var i = 0; i < stack.Count; i++)
        {
            var (handle, inner) = stack[i];
            var wrapped = inner ?? parent!.Find(key)!;
            stack[i] = (handle, new(maker, key, this, inner?.Lifetime ?? wrapped.LifetimeIn(wrapped.Owner), inner));
        }
    }

    public IDisposable Override(Maker maker)
    {
        var key = Find(maker.Recipe.Key, maker.Recipe.IsInModule)!.Key;
        var handle = Slot.Of(maker.Recipe.Key).Override(View(maker.Recipe.IsInModule), maker);
        StackOf(key).Add((handle, new(maker, key, this, maker.Recipe.Lifetime)));
        return handle;
    }

    /// <summary>Returns the key that the override was for.</summary>
    public int Restore(IDisposable handle)
    {
        handle.Dispose();
        var (key, (_, stack)) = _entries.Single(entry => entry.Value.Stack.Exists(layer => layer.Handle == handle));
        stack.RemoveAll(layer => layer.Handle == handle);
        _ = stack is [(_, null)] && _entries.Remove(key);
        return key;
    }

    /// <summary>The model of a root's clone.</summary>
    public ModelScope Clone(string cloneName = "")
    {
        var clone = new ModelScope(real.Clone(), null, cloneName);
        clone._privateKeys.UnionWith(_privateKeys);
        _entries.Keys.ToList().ForEach(key => clone._entries[key] = (false, [(null, Find(key)!.CopyTo(clone))]));
        return clone;
    }

    public override string ToString() => name;

    private List<(IDisposable? Handle, Layer? Layer)> StackOf(int key)
    {
        _entries.TryAdd(key, (true, [(null, null)]));
        return _entries[key].Stack;
    }

    // What a scope supplies for a placeholder is no singleton, and takes over the placeholder's decorators.
    private void File(Maker maker, int key)
    {
        var placeholder = parent?.Find(key) is { Origin.Recipe.Kind: Kind.Placeholder } found ? found : null;
        var lifetime = maker.Recipe.Kind switch { Kind.Value => Lifetime.Singleton, Kind.Placeholder => Lifetime.Scoped, _ => maker.Recipe.Lifetime };
        var layer = new Layer(maker, key, this, placeholder is not null && lifetime == Lifetime.Singleton ? Lifetime.Scoped : lifetime);
        _entries[key] = (placeholder is not null, [(null, (placeholder?.Layers.Reverse().Skip(1) ?? []).Aggregate(layer, (inner, outer) => outer.Around(inner)))]);
    }
}
