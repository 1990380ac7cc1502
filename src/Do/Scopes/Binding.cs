namespace Do;

/// <summary>
/// A <see cref="Do.Definition"/> in one injector: the entry of its table, with what has been built and learned for it.
/// An override puts another binding in the table and retires this one, which keeps its instance for when it is restored.
/// <see cref="Instance"/>, <see cref="Node"/> and <see cref="IsRetired"/> change under the gate of <see cref="Scope"/>, and are read without it.
/// </summary>
internal sealed class Binding
{
    /// <summary>Fills the free places of a table, so that the hot path needs no null test.</summary>
    public static readonly Binding Vacant = new();

    /// <summary>What the hot path returns: the live instance of an unobserved root singleton, or the host's singleton.</summary>
    public volatile object? Instance;

    /// <summary>The latest build of a singleton, or the holder of a value.</summary>
    public volatile Node? Node;

    /// <summary>Where the linked path keeps what it has settled for this binding.</summary>
    public volatile object? CachedLink;

    public volatile bool IsRetired;

    /// <summary>Whether the binding only marks a place in the table where a key used to be.</summary>
    public volatile bool IsRemoved;

    /// <summary>Whether a build has succeeded. Only then can a scoped or transient service be linked.</summary>
    public volatile bool IsProven;

    /// <summary>The bindings that the provider was seen to invoke directly.</summary>
    public SmallSet Uses;

    private Node? _token;

    public Binding(Scope scope, Definition definition)
        : this(scope, definition, definition is DecoratorDefinition { Inner: { } inner } ? new Binding(scope, inner) { IsHidden = true } : null)
    {
    }

    public Binding(Scope scope, Definition definition, Binding? inner)
    {
        (Scope, Definition, Inner) = (scope, definition, inner);
        TypeId = definition.Key.Type.Id;
        Hash = definition.Key.GetHashCode();
        IsAlias = definition is AliasDefinition || inner?.IsAlias == true;
        (IsValue, IsHosted) = (definition is ValueDefinition, definition is HostDefinition);
    }

    private Binding() => (Scope, Definition) = (null!, null!);

    public readonly int TypeId;

    public readonly int Hash;

    public readonly Scope Scope;

    public readonly Definition Definition;

    /// <summary>What a decorator wraps. It is in no table.</summary>
    public readonly Binding? Inner;

    public readonly bool IsAlias;

    public readonly bool IsValue;

    /// <summary>Whether the service is the host's. Such a binding is in no table either.</summary>
    public readonly bool IsHosted;

    /// <summary>Whether a decorator stands for its key.</summary>
    public bool IsHidden;

    /// <summary>The place among the scope's registrations, which overrides and decorators inherit.</summary>
    public int Order;

    /// <summary>Whether it overrides or decorates a service of a parent scope or the host, and so takes that one's place in a collection.</summary>
    public bool StandsIn;

    /// <summary>Whether each build gives a new object with the same <see cref="Hooks"/>. It is known once the binding is proven.</summary>
    public volatile bool IsFresh;

    /// <summary>Whether it is known that no instance of it has anything to check or stop.</summary>
    public bool IsPlain => IsFresh && Hooks == HookKinds.None && !Definition.Options.HasHooks;

    /// <summary>The hooks of the instance that proved it.</summary>
    public HookKinds Hooks;

    /// <summary>Why the last build of a singleton failed, or null if it did not.</summary>
    public Exception? Failure;

    /// <summary>The timestamp at which the last timed build began.</summary>
    public long BuildStart;

    public long BuildEnd;

    /// <summary>Where a host keeps the keys under which it would list the instance.</summary>
    public object? Exports;

    public ServiceKey Key => Definition.Key;

    /// <summary>The name in reports, which is qualified where another registered key would read the same.</summary>
    public string Name => Scope.Registry!.All.NameOf(Key);

    public Lifetime Lifetime => LifetimeIn(Scope);

    /// <summary>The definition inside all decorators, which has the registration's options.</summary>
    public Definition Origin => Inner?.Origin ?? Definition;

    /// <summary>Whether <c>StartAsync</c> builds it.</summary>
    public bool BuildsAtStart => (Origin.Options.IsEager || !Origin.CanBuild) && Lifetime == Lifetime.Singleton;

    /// <summary>What users depend on where the injector holds no instance, so that an override finds them.</summary>
    public Node Token => Volatile.Read(ref _token) ?? Interlocked.CompareExchange(ref _token, Do.Node.NewToken(this), null) ?? _token;

    public Node? TokenIfAny => Volatile.Read(ref _token);

    public Lifetime LifetimeIn(Scope scope) => IsAlias ? Aliases.LifetimeOf(this, scope) : Definition.Lifetime;

    /// <summary>Takes the binding off the hot path for good, because a decorator now stands for its key. The caller holds the gate.</summary>
    public void Hide() => (IsHidden, Instance) = (true, null);

    /// <summary>This binding and those that it decorates, outermost first.</summary>
    public IEnumerable<Binding> Layers()
    {
        for (var layer = this; layer is not null; layer = layer.Inner)
        {
            yield return layer;
        }
    }
}
