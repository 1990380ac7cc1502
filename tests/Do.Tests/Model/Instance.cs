namespace Do.Tests.Model;

/// <summary>One answer of the model: a build, a value, or the way through an alias.</summary>
internal sealed class Instance(Layer layer, ModelScope home, Lifetime lifetime)
{
    public Layer Layer => layer;

    /// <summary>The scope that its provider invokes from.</summary>
    public ModelScope Home => home;

    public Lifetime Lifetime => lifetime;

    /// <summary>Its inputs. A decorator's first is what it wraps.</summary>
    public List<Instance> Uses { get; } = [];

    /// <summary>The singleton that a transient was made for.</summary>
    public Instance? Holder { get; init; }

    /// <summary>Whether its build fails, in its own constructor or below it.</summary>
    public bool Fails { get; set; }

    public bool IsAlias => layer.Recipe.Kind == Kind.Alias;

    public bool IsShared => lifetime != Lifetime.Transient && layer.Recipe.Kind is Kind.Provider or Kind.Decorator;

    /// <summary>Whether its home must stop it. The root keeps no transient, except for a singleton.</summary>
    public bool IsOwned => IsShared || Holder is not null || home.Parent is not null;

    /// <summary>The real item, once that has been built.</summary>
    public Life? Life { get => IsAlias ? Uses[0].Life : layer.Recipe.Kind == Kind.Value ? Life.Of(layer.Maker.Value) : field; set; }

    /// <summary>Whether its own key still leads to it.</summary>
    public bool IsCurrent => home.Find(layer.Key)?.Reaches(layer) == true;

    /// <summary>Whether a build would be given the same inputs now.</summary>
    public bool IsFresh => Uses.Index().All(input => input.Item is var use
        && use.Layer == (input.Index == 0 && layer.Wrapped is { } wrapped ? wrapped : home.Find(use.Layer.Key))
        && use.Lifetime == use.Layer.LifetimeIn(home)
        && (use.IsShared ? use.Home.Cached.Contains(use) : use.IsFresh));

    /// <summary>Whether it, or anything that it was built on, matches.</summary>
    public bool RestsOn(Func<Instance, bool> match) => match(this) || Uses.Exists(use => use.RestsOn(match));

    public override string ToString() => $"({layer.Recipe}) in {home}";
}
