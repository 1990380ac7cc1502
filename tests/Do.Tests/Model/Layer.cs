namespace Do.Tests.Model;

/// <summary>A registration, an override or a decorator in the model.</summary>
/// <param name="maker">Its recipe.</param>
/// <param name="key">The key that it is filed under. A private one is beyond the public ones.</param>
/// <param name="owner">The scope that has it.</param>
/// <param name="lifetime">Its lifetime, unless it is an alias.</param>
/// <param name="inner">What it decorates, unless that is a parent's.</param>
internal sealed class Layer(Maker maker, int key, ModelScope owner, Lifetime lifetime, Layer? inner = null)
{
    public Maker Maker => maker;

    public Recipe Recipe => maker.Recipe;

    public int Key => key;

    public ModelScope Owner => owner;

    public Lifetime Lifetime => lifetime;

    /// <summary>Whether it is a singleton whose last build failed, so that a probe retries it.</summary>
    public bool HasFailed { get; set; }

    public Layer Origin => inner?.Origin ?? this;

    /// <summary>What a decorator wraps now.</summary>
    public Layer? Wrapped => Recipe.Kind == Kind.Decorator ? inner ?? owner.Parent!.Find(key) : null;

    /// <summary>This layer and those of the same scope inside it.</summary>
    public IEnumerable<Layer> Layers => inner is null ? [this] : inner.Layers.Prepend(this);

    public bool Reaches(Layer other) => this == other || Wrapped?.Reaches(other) == true;

    public Layer Around(Layer other) => new(maker, other.Key, other.Owner, other.Lifetime, other);

    public Layer CopyTo(ModelScope clone) => new(maker, key, clone, lifetime, inner?.CopyTo(clone));

    /// <summary>The service at the end of the aliases, or null if that is missing or they form a loop.</summary>
    public Layer? Follow(ModelScope scope)
    {
        var layer = this;
        for (var hops = 0; layer?.Origin.Recipe is { Kind: Kind.Alias } alias; hops++)
        {
            layer = hops > 2 * Slot.Count ? null : scope.Find(alias.Uses[0].Key, alias.IsInModule);
        }

        return layer;
    }

    /// <summary>An alias has its target's lifetime, and passes each call on in a scope that has replaced that target.</summary>
    public Lifetime LifetimeIn(ModelScope scope) => Origin.Recipe.Kind != Kind.Alias ? lifetime
        : Follow(owner) is { } target && (inner is not null || Follow(scope) == target) ? target.Lifetime
        : Lifetime.Transient;
}
