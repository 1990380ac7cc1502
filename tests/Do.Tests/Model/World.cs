using System.Collections.Concurrent;

namespace Do.Tests.Model;

/// <summary>Applies operations, one at a time, to real injectors and to their models, and compares the two after each.</summary>
internal sealed class World
{
    private readonly List<ModelScope> _scopes = [];
    private readonly List<(IDisposable Handle, List<Recipe> Stack, Recipe Recipe)> _overrides = [];
    private readonly HashSet<int> _failing = [];
    private readonly ConcurrentQueue<string> _faults = [];
    private readonly Stack<(Recipe Recipe, ModelScope Home)> _building = [];
    private readonly List<Item> _callersOwn = [];
    private ModelScope _current;

    // With one check at a time, the builds that a probe retries do not overlap either.
    public World(Recipe[] graph)
    {
        _scopes.Add(_current = new(new Injector(new() { HealthCheckParallelism = 1 }), null));
        foreach (var (key, recipe) in graph.Index().Where(pair => pair.Index != 2 || !pair.Item.HookThrows))
        {
            Provide(_current, key, recipe);
        }
    }

    public async Task ApplyAsync(Operation operation)
    {
        var (verb, target, key, recipe) = operation;
        var open = _scopes.FindAll(scope => !scope.IsClosed || (target < 6 && verb is Verb.Invoke or Verb.InvokeAsync));
        var scope = _current = open[target % open.Count];
        switch (verb)
        {
            case Verb.Provide when scope.Find(key) is null:
                Provide(scope, key, recipe);
                break;
            case Verb.Provide when scope.Recipes.GetValueOrDefault(key) is [_, ..]:
                Assert.Throws<DuplicateServiceException>(() => Provide(scope, key, recipe));
                break;
            case Verb.Invoke or Verb.InvokeAsync:
                await InvokeAsync(scope, key, verb == Verb.InvokeAsync);
                break;
            case Verb.Override when scope.Find(key) is var (original, _):
                Override(scope, key, recipe.For(key, original.Lifetime));
                break;
            case Verb.Restore when _overrides.Count > 0:
                var (handle, stack, fake) = _overrides[target % _overrides.Count];
                _overrides.RemoveAt(target % _overrides.Count);
                handle.Dispose();
                stack.RemoveAll(other => ReferenceEquals(other, fake));
                break;
            case Verb.Clone when scope.Parent is null:
                _scopes.Add(new(scope.Real.Clone(), null));
                scope.Recipes.ToList().ForEach(pair => _scopes[^1].Recipes[pair.Key] = [pair.Value[^1]]);
                break;
            case Verb.Scope:
                _scopes.Add(new(scope.Real.CreateScope(), scope));
                if (target % 4 == 0)
                {
                    Provide(_scopes[^1], key, recipe);
                }

                break;
            case Verb.Health:
                await CheckHealthAsync(scope);
                break;
            case Verb.ToggleFailure:
                _ = _failing.Remove(key) || (target % 2 == 0 && _failing.Add(key));
                break;
            case Verb.ShutdownOne when scope.Find(key) is not null:
                await ShutdownOneAsync(scope, key);
                break;
            case Verb.Shutdown or Verb.Dispose when scope != _scopes[0]:
                await CloseAsync(scope, verb);
                break;
        }

        Compare(mayRevive: verb == Verb.Restore, mayDisplace: verb is Verb.Override or Verb.Restore or Verb.ShutdownOne);
    }

    public async Task FinishAsync()
    {
        foreach (var root in _scopes.Where(scope => scope.Parent is null && !scope.IsClosed))
        {
            await CloseAsync(root, Verb.Shutdown);
        }

        Assert.Empty(_faults);
        Assert.DoesNotContain(_callersOwn, item => item.IsStopped);
    }

    private void Provide(ModelScope scope, int key, Recipe random)
    {
        var recipe = random.For(key, random.Lifetime);
        recipe.Provide(scope.Real, key, i => BuildAsync(i, key, recipe));
        scope.Recipes[key] = [recipe];
    }

    private void Override(ModelScope scope, int key, Recipe recipe)
    {
        var handle = recipe.IsAsync
            ? scope.Real.Override(Recipe.KeyOf(key), (i, _) => BuildAsync(i, key, recipe))
            : scope.Real.Override(Recipe.KeyOf(key), i => BuildAsync(i, key, recipe).GetAwaiter().GetResult());
        scope.Recipes.TryAdd(key, []);
        scope.Recipes[key].Add(recipe);
        _overrides.Add((handle, scope.Recipes[key], recipe));
    }

    // It completes synchronously unless the recipe is async.
    private async Task<Item> BuildAsync(Injector injector, int key, Recipe recipe)
    {
        var home = _building.TryPeek(out var asker) ? asker.Home.HomeOf(key) : _current.HomeOf(key);
        if (!ReferenceEquals(home.Find(key)?.Recipe, recipe) || home.Cached.Exists(item => ReferenceEquals(item.Recipe, recipe)))
        {
            _faults.Enqueue($"{key} was built again, or by a provider that is out of date.");
        }

        var isOwned = recipe.Lifetime != Lifetime.Transient || home.Parent is not null || _building.Any(build => build.Recipe.Lifetime == Lifetime.Singleton);
        var uses = new List<Item>();
        _building.Push((recipe, home));
        try
        {
            foreach (var use in recipe.Uses.Select(Recipe.KeyOf))
            {
                uses.Add(recipe.IsAsync ? await injector.InvokeAsync(use, Token) : injector.Invoke(use));
            }
        }
        finally
        {
            _building.Pop();
        }

        var item = _failing.Contains(key) ? throw new IOException("build") : new Item(key, recipe, [.. uses], _faults);
        (isOwned ? home.Owned : _callersOwn).Add(item);
        home.Cached.AddRange(item.IsTransient ? [] : [item]);
        return item;
    }

    private async Task InvokeAsync(ModelScope scope, int key, bool isAwaited)
    {
        var expected = scope.Predict(key, isAwaited, _failing);
        Item? item = null;

        var error = await Record.ExceptionAsync(async () => item = isAwaited ? await scope.Real.InvokeAsync(Recipe.KeyOf(key), Token) : scope.Real.Invoke(Recipe.KeyOf(key)));

        Assert.True(expected == error?.GetType(), $"Expected {expected?.Name ?? "an instance"}, but got {error?.ToString() ?? "an instance"}");
        Assert.True(item is null || scope.Gives(item), $"{item} is stale.");
    }

    private static async Task CheckHealthAsync(ModelScope scope)
    {
        var cached = scope.Chain.SelectMany(level => level.Cached).ToList();

        var entries = (await scope.Real.HealthCheckAsync(Token)).Entries;

        Assert.All(cached, item => Assert.Contains(
            entries,
            entry => entry.Key.StartsWith($"Item {item.Key}", StringComparison.Ordinal) && (entry.Value.Exception?.Message == "check") == item.Recipe.HookThrows));
    }

    private async Task ShutdownOneAsync(ModelScope scope, int key)
    {
        var top = scope.HomeOf(key);
        var cached = Below(top).SelectMany(level => level.Cached).ToList();
        bool IsTarget(Item item) => item.Key == key && scope.IsCurrent(item);

        await scope.Real.ShutdownAsync(Recipe.KeyOf(key), Token);

        // A transient that a parent's singleton holds is out of a scope's reach.
        Assert.All(cached.Where(item => item.IsStopped), item => Assert.Contains(item.Closure(), IsTarget));
        Assert.All(cached.Where(item => item.Closure().Any(use => IsTarget(use) && Below(top).Any(level => level.Owned.Contains(use)))), item => Assert.True(item.IsStopped));
    }

    private async Task CloseAsync(ModelScope scope, Verb verb)
    {
        var closing = Below(scope).ToList();
        var owned = closing.SelectMany(level => level.Owned).Where(item => !item.IsStopped).ToList();

        var succeeded = verb == Verb.Dispose ? Record.Exception(scope.Real.Dispose) is null : (await scope.Real.ShutdownAsync(Token)).Succeeded;

        closing.ForEach(level => level.IsClosed = true);
        Assert.All(owned, item => Assert.True(item.IsStopped, $"{item} was not stopped."));
        Assert.Equal(!owned.Exists(item => item.Recipe.HookThrows), succeeded);
    }

    private IEnumerable<ModelScope> Below(ModelScope top) => _scopes.Where(scope => !scope.IsClosed && scope.Chain.Contains(top));

    // Parents come before their children in the list, so each scope is compared after those that it builds on.
    private void Compare(bool mayRevive, bool mayDisplace)
    {
        foreach (var scope in _scopes.Where(scope => !scope.IsClosed))
        {
            var built = scope.Real.GetBuilt<Item>().Where(item => !item.IsTransient).Intersect(scope.Owned).ToList();
            bool IsFresh(Item item) => scope.HomeOf(item.Key) == scope && scope.IsFresh(item);
            if (mayRevive)
            {
                // What a parked instance was built on may come back with it. The instance itself must, if all that is still there.
                var due = scope.Parked.Where(scope.IsCurrent).ToList();
                scope.Cached.AddRange(built.Except(scope.Cached).Where(item => due.Exists(parked => parked.Closure().Contains(item))).ToList());
                Assert.All(due.Where(IsFresh), item => Assert.Contains(item, built));
                scope.Parked.RemoveAll(due.Contains);
            }

            if (mayDisplace)
            {
                scope.Parked.AddRange(scope.Cached.Where(item => !scope.IsCurrent(item)));
                scope.Cached.RemoveAll(scope.Cached.FindAll(item => !IsFresh(item)).Contains);
            }

            Assert.Equal(scope.Cached.OrderBy(scope.Owned.IndexOf), built.OrderBy(scope.Owned.IndexOf));
        }

        Assert.Empty(_faults);
    }
}
