namespace Do.Tests.Model;

/// <summary>The reference model of one injector: plain dictionaries and recursion, beside the real one.</summary>
internal sealed class ModelScope(Injector real, ModelScope? parent)
{
    public Injector Real { get; } = real;

    public ModelScope? Parent { get; } = parent;

    /// <summary>For each key, the registration if there is one here, then the overrides. The last counts.</summary>
    public Dictionary<int, List<Recipe>> Recipes { get; } = [];

    /// <summary>The singleton and scoped instances that an invocation must return.</summary>
    public List<Item> Cached { get; } = [];

    /// <summary>Instances whose own key was overridden while they were cached.</summary>
    public List<Item> Parked { get; } = [];

    /// <summary>What must be stopped by the time this scope has closed.</summary>
    public List<Item> Owned { get; } = [];

    public bool IsClosed { get; set; }

    public IEnumerable<ModelScope> Chain => Parent is null ? [this] : Parent.Chain.Prepend(this);

    public (Recipe Recipe, ModelScope Owner)? Find(int key) =>
        Recipes.GetValueOrDefault(key) is [.., var last] ? (last, this) : Parent?.Find(key);

    public ModelScope HomeOf(int key) => Find(key) is ({ Lifetime: Lifetime.Singleton }, var owner) ? owner : this;

    public bool IsCurrent(Item item) => ReferenceEquals(Find(item.Key)?.Recipe, item.Recipe);

    /// <summary>Whether an invocation here could have given the item: it and all it was built on come from today's recipes.</summary>
    public bool IsFresh(Item item) =>
        IsCurrent(item) && !item.IsStopped && item.Uses.All(use => HomeOf(item.Key).Gives(use));

    public bool Gives(Item item) => IsFresh(item) && (item.IsTransient || HomeOf(item.Key).Cached.Contains(item));

    /// <summary>The type of the error that invoking the key must throw, or null.</summary>
    public Type? Predict(int key, bool isAwaited, HashSet<int> failing)
    {
        var built = new HashSet<(int, ModelScope)>();
        return IsClosed ? typeof(ObjectDisposedException) : Visit(this, key, [], underSingleton: false);

        Type? Visit(ModelScope from, int key, (int, ModelScope)[] path, bool underSingleton)
        {
            if (from.Find(key) is not var (recipe, _))
            {
                return typeof(ServiceNotFoundException);
            }

            var home = from.HomeOf(key);
            if (recipe.Lifetime == Lifetime.Scoped && (underSingleton || from.Parent is null))
            {
                return typeof(LifetimeMismatchException);
            }

            if (built.Contains((key, home)) || home.Cached.Exists(item => item.Key == key && home.IsCurrent(item)))
            {
                return null;
            }

            if (path.Contains((key, home)))
            {
                return typeof(CircularDependencyException);
            }

            if (recipe.IsAsync && !isAwaited)
            {
                return typeof(InjectorException);
            }

            var error = recipe.Uses.Select(use => Visit(home, use, [.. path, (key, home)], underSingleton || recipe.Lifetime == Lifetime.Singleton))
                .FirstOrDefault(error => error is not null) ?? (failing.Contains(key) ? typeof(ProviderException) : null);
            _ = error is null && recipe.Lifetime != Lifetime.Transient && built.Add((key, home));
            return error;
        }
    }
}
