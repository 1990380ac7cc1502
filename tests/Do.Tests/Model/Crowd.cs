using System.Collections.Concurrent;

namespace Do.Tests.Model;

/// <summary>
/// Applies operations to one injector from several threads at once. An override keeps the dependencies of the original, so the
/// model can tell each invocation's error whatever the order. Each key is overridden by one worker only, who must see its own change.
/// </summary>
internal sealed class Crowd
{
    private const int Workers = 4;

    private readonly Recipe[] _recipes;
    private readonly ModelScope _root = new(new Injector(), null);
    private readonly ConcurrentQueue<string> _faults = [];
    private readonly ConcurrentQueue<(Item Item, bool IsOwned)> _built = [];
    private readonly ConcurrentQueue<Injector> _clones = [];
    private readonly ConcurrentDictionary<int, bool> _changed = [];
    private readonly AsyncLocal<bool> _isOwned = new();
    private volatile bool _isFailing;
    private volatile bool _isClosing;

    public Crowd(Recipe[] graph)
    {
        _recipes = [.. graph.Select((recipe, key) => recipe.For(key, recipe.Lifetime))];
        foreach (var (key, recipe) in _recipes.Index())
        {
            _root.Recipes[key] = [recipe];
            recipe.Provide(_root.Real, key, i => BuildAsync(i, key, recipe));
        }
    }

    public async Task RunAsync(Operation[] operations)
    {
        using var start = new Barrier(Workers);
        await Task.WhenAll(operations.Chunk(operations.Length / Workers).Select((share, worker) => OnThread(() =>
        {
            start.SignalAndWait(Token);
            return WorkAsync(worker, share);
        }).Unwrap()));
        foreach (var injector in _clones.Append(_root.Real))
        {
            Assert.DoesNotContain((await injector.ShutdownAsync(Token)).Entries, entry => entry.Exception is not (null or IOException));
        }

        Assert.True(_faults.IsEmpty, string.Join(' ', _faults));
        Assert.All(_built, built => Assert.True(built.IsOwned == built.Item.IsStopped, $"{built.Item}: owned {built.IsOwned}, stopped {built.Item.IsStopped}"));
        var untouched = _built.Select(built => built.Item)
            .Where(item => item.Recipe.Lifetime == Lifetime.Singleton && !item.Closure().Any(use => _changed.ContainsKey(use.Key)));
        Assert.All(untouched.CountBy(item => item.Key), builds => Assert.InRange(builds.Value, 1, 1 + _clones.Count));
    }

    private async Task WorkAsync(int worker, Operation[] operations)
    {
        var overrides = new List<(int Key, Recipe Recipe, IDisposable Handle)>();
        var scope = _root;
        foreach (var (index, (verb, target, key, _)) in operations.Index())
        {
            try
            {
                switch (verb)
                {
                    case Verb.Invoke or Verb.InvokeAsync:
                        var item = await InvokeAsync(target % 3 == 0 ? _root : scope, key, verb == Verb.InvokeAsync);
                        foreach (var use in (item?.Closure() ?? []).Where(use => use.Key % Workers == worker))
                        {
                            Assert.Same(overrides.FindLast(entry => entry.Key == use.Key).Recipe ?? _recipes[use.Key], use.Recipe);
                        }

                        break;
                    case Verb.Override when key % Workers == worker:
                        var fake = _recipes[key] with { IsAsync = false };
                        _changed[key] = true;
                        overrides.Add((key, fake, _root.Real.Override(Recipe.KeyOf(key), i => BuildAsync(i, key, fake).GetAwaiter().GetResult())));
                        break;
                    case Verb.Restore when overrides.Count > 0 && !_isClosing:
                        overrides[target % overrides.Count].Handle.Dispose();
                        overrides.RemoveAt(target % overrides.Count);
                        _ = _isClosing ? throw new ObjectDisposedException("A restore during shutdown changes nothing.") : 0;
                        break;
                    case Verb.Provide:
                        _root.Real.ProvideValue(Key<int>.Unique(), key);
                        break;
                    case Verb.Scope:
                        scope = new((target % 2 == 0 ? _root : scope).Real.CreateScope(), _root);
                        break;
                    case Verb.Clone:
                        var clone = new ModelScope(_root.Real.Clone(), null);
                        _root.Recipes.ToList().ForEach(pair => clone.Recipes.Add(pair.Key, pair.Value));
                        _clones.Enqueue(clone.Real);
                        await InvokeAsync(clone, key, isAwaited: true);
                        break;
                    case Verb.Health:
                        await scope.Real.HealthCheckAsync(Token);
                        break;
                    case Verb.ToggleFailure:
                        _isFailing = target % 4 == 0;
                        break;
                    case Verb.ShutdownOne:
                        _changed[key] = true;
                        await _root.Real.ShutdownAsync(Recipe.KeyOf(key), Token);
                        break;
                    case Verb.Shutdown when index > operations.Length / 2:
                        _isClosing = true;
                        await _root.Real.ShutdownAsync(Token);
                        break;
                    case Verb.Dispose when scope != _root:
                        Assert.True(Record.Exception(scope.Real.Dispose) is null or IOException or AggregateException);
                        scope = _root;
                        break;
                }
            }
            catch (ObjectDisposedException) when (_isClosing)
            {
                return;
            }
        }
    }

    private async Task<Item?> InvokeAsync(ModelScope scope, int key, bool isAwaited)
    {
        _isOwned.Value = scope.Parent is not null;
        var mustAwait = Array.Exists(_recipes, recipe => recipe.IsAsync);
        var expected = scope.Predict(key, isAwaited: true, []);
        try
        {
            var item = isAwaited || mustAwait ? await scope.Real.InvokeAsync(Recipe.KeyOf(key), Token) : scope.Real.Invoke(Recipe.KeyOf(key));
            Assert.Null(expected);
            return item;
        }
        catch (InjectorException error)
        {
            // A caller that waits for another's build gets that one's error, which may be a second fault of the same graph.
            Assert.True(error is ProviderException { InnerException: IOException } || (expected is not null && IsReal(error)), error.ToString());
            return null;
        }
    }

    private bool IsReal(InjectorException error)
    {
        var path = error.Path.Select(name => name[^1] - '0').ToList();
        return path.Zip(path.Skip(1)).All(edge => _recipes[edge.First].Uses.Contains(edge.Second)) && error switch
        {
            CircularDependencyException => path.IndexOf(path[^1]) < path.Count - 1,
            LifetimeMismatchException => _recipes[path[^1]].Lifetime == Lifetime.Scoped,
            _ => false,
        };
    }

    private async Task<Item> BuildAsync(Injector injector, int key, Recipe recipe)
    {
        var isOwned = _isOwned.Value |= recipe.Lifetime != Lifetime.Transient;
        var uses = new List<Item>();
        foreach (var use in recipe.Uses.Select(Recipe.KeyOf))
        {
            Thread.Yield();
            uses.Add(recipe.IsAsync ? await injector.InvokeAsync(use, Token) : injector.Invoke(use));
        }

        Thread.Yield();
        var item = _isFailing && key % 3 == 0 ? throw new IOException("build") : new Item(key, recipe, [.. uses], _faults);
        _built.Enqueue((item, isOwned));
        return item;
    }
}
