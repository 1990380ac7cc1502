namespace Do.Tests.Model;

/// <summary>Works out, by plain recursion, what invocations must build and what they must throw. It changes nothing until it is committed.</summary>
/// <param name="failing">The keys whose constructors throw.</param>
/// <param name="isAwaited">Whether the caller uses <c>InvokeAsync</c>.</param>
internal sealed class Forecast(HashSet<int> failing, bool isAwaited)
{
    private readonly List<Instance> _path = [];
    private readonly List<Instance> _singletons = [];

    /// <summary>The constructors that must run, in order.</summary>
    public List<Instance> Builds { get; } = [];

    /// <summary>The types of the errors, one for each invocation that fails.</summary>
    public List<Type> Errors { get; } = [];

    public bool HasLoop => Errors.Contains(typeof(CircularDependencyException));

    public bool TriesSingleton => _singletons.Count > 0;

    /// <summary>The answers, up to the first that fails.</summary>
    public List<Instance> Invoke(ModelScope scope, params IEnumerable<Layer?> layers)
    {
        var answers = new List<Instance>();
        _ = scope.IsClosed ? Fail<ObjectDisposedException>() is not null : Supply(answers, scope, layers, null, isAwaited);
        return answers;
    }

    public void Commit()
    {
        _singletons.ForEach(singleton => singleton.Layer.HasFailed = singleton.Fails);
        foreach (var build in Builds.Where(build => !build.Fails))
        {
            build.Home.Cached.AddRange(build.IsShared ? [build] : []);
            build.Home.Owned.AddRange(build.IsOwned ? [build] : []);
        }
    }

    private bool Supply(List<Instance> inputs, ModelScope from, IEnumerable<Layer?> layers, Instance? holder, bool canAwait) => layers.All(layer =>
    {
        var input = layer is null ? Fail<ServiceNotFoundException>() : Visit(from, layer, holder, canAwait);
        inputs.AddRange(input is null ? [] : [input]);
        return input is not null;
    });

    private Instance? Visit(ModelScope from, Layer layer, Instance? holder, bool canAwait)
    {
        var (recipe, lifetime) = (layer.Recipe, layer.LifetimeIn(from));
        var home = lifetime == Lifetime.Singleton || recipe.Kind == Kind.Value ? layer.Owner : from;
        bool IsSame(Instance other) => other.Layer == layer && other.Home == home;
        if (lifetime == Lifetime.Scoped && (holder is not null || from.Parent is null))
        {
            return Fail<LifetimeMismatchException>();
        }

        if ((home.Cached.Find(IsSame) ?? Builds.Find(build => build is { IsShared: true, Fails: false } && IsSame(build))) is { } cached)
        {
            return cached;
        }

        // A synchronous provider under InvokeAsync waits for a singleton, but for nothing else.
        return recipe.Kind == Kind.Value ? new(layer, home, lifetime)
            : recipe.Kind == Kind.Placeholder ? Fail<ServiceNotFoundException>()
            : recipe.IsAsync && !canAwait && !(isAwaited && lifetime == Lifetime.Singleton) ? Fail<InjectorException>()
            : _path.Exists(IsSame) ? Fail<CircularDependencyException>()
            : Build(new(layer, home, lifetime) { Holder = lifetime == Lifetime.Transient ? holder : null }, canAwait);
    }

    private Instance? Build(Instance instance, bool canAwait)
    {
        var (recipe, home) = (instance.Layer.Recipe, instance.Home);
        var holder = instance.Lifetime == Lifetime.Singleton ? instance : instance.Holder;
        var awaitsUses = recipe.IsAsync || (canAwait && (instance.IsAlias || recipe.Style == Style.Wired));
        IEnumerable<Layer?> Targets(Use use) => use.Kind == UseKind.Members ? home.Members(recipe.IsInModule).Cast<Layer?>()
            : home.Find(use.Key, recipe.IsInModule) is var found && (found is not null || use.Kind == UseKind.Required) ? new[] { found } : [];

        _path.Add(instance);
        var isSupplied = (instance.Layer.Wrapped is not { } inner || Supply(instance.Uses, home, [inner], holder, canAwait))
            && Supply(instance.Uses, home, recipe.Uses.SelectMany(Targets), holder, awaitsUses);
        _path.Remove(instance);

        var isConstructed = isSupplied && !instance.IsAlias;
        Builds.AddRange(isConstructed ? [instance] : []);
        _singletons.AddRange(holder == instance ? [instance] : []);
        instance.Fails = !isSupplied || (isConstructed && failing.Contains(recipe.Key));
        return !instance.Fails ? instance : isSupplied ? Fail<ProviderException>() : null;
    }

    private Instance? Fail<TError>()
    {
        Errors.Add(typeof(TError));
        return null;
    }
}
