using System.Collections.Concurrent;
using WiredItems;

namespace Do.Tests.Model;

/// <summary>
/// Applies operations to one injector from several threads at once. An override keeps the dependencies of the original, so the
/// model can tell each invocation's error whatever the order. Each key is overridden by one worker only, who must see its own change.
/// A few scopes are common to all workers, who use, hand on and close them without asking each other.
/// </summary>
internal sealed class Crowd
{
    private const int Workers = 4;

    private readonly Graph _graph;
    private readonly LinkShare _share;
    private readonly ModelScope _root;
    private readonly ModelScope[] _common;
    private readonly Journal _journal = new();
    private readonly ConcurrentQueue<(Life Life, ModelScope? From)> _built = [];
    private readonly ConcurrentQueue<Life> _callersOwn = [];
    private readonly ConcurrentQueue<Injector> _clones = [];
    private readonly ConcurrentDictionary<int, bool> _changed = [];
    private readonly ConcurrentDictionary<Recipe, bool> _fakes = new(ReferenceEqualityComparer.Instance);
    private readonly AsyncLocal<ModelScope?> _from = new();
    private volatile bool _isFailing;

    // Only a singleton can be awaited by a provider of any style. A fake has room for one input of its decorators.
    public Crowd(Graph graph, Style? style, LinkShare share)
    {
        _graph = graph with
        {
            Asyncs = graph.Asyncs == Asyncs.None ? Asyncs.None : Asyncs.Singletons,
            Keys = [.. graph.Keys.Select(key => key with { Decorators = [.. key.Decorators.Select((layer, index) => layer with { Uses = [.. layer.Uses.Take(1 - index)] })] })],
        };
        (_share, _root) = (share, new(new Injector(graph.Options(checksInTurn: false)), null));
        _root.Load(_graph, (recipe, key, kind) => recipe.At(key, kind, recipe.Lifetime, _graph.Asyncs, style), recipe => new(recipe, Born));
        _common = [Open(_root), Open(_root)];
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

        // A transient of a failed call on the root is the only one whose owner cannot be told from here.
        _journal.AssertNoFaults();
        var owned = _built.Where(built => built.From?.Parent is not null || !IsTransient(built.Life)).SelectMany(built => WithTransients(built.Life));
        Assert.DoesNotContain(owned, life => life is { Recipe.HasHooks: true, IsStopped: false });
        Assert.DoesNotContain(_callersOwn, life => life.IsStopped);
        var untouched = _built.Where(built => !IsTransient(built.Life) && !built.Life.Closure().Any(use => _changed.ContainsKey(use.Recipe.Key)));
        foreach (var builds in untouched.GroupBy(built => built.Life.Recipe, ReferenceEqualityComparer.Instance))
        {
            var isScoped = LifetimeOf(builds.First().Life) == Lifetime.Scoped;
            Assert.InRange(isScoped ? builds.CountBy(built => built.From!).Max(count => count.Value) : builds.Count() - _clones.Count, int.MinValue, 1);
        }
    }

    private async Task WorkAsync(int worker, Operation[] operations)
    {
        var overrides = new List<(Recipe Fake, IDisposable Handle)>();
        var own = Open(_root);
        foreach (var (index, operation) in operations.Index())
        {
            var (verb, target, variant, key, _) = operation;
            var scope = target % 5 == 0 ? _root : target % 5 == 1 ? own : Volatile.Read(ref _common[target % 2]);
            try
            {
                switch (verb)
                {
                    case Verb.Invoke or Verb.InvokeAsync or Verb.InvokeAll or Verb.Request:
                        scope = verb == Verb.Request ? Open(_root) : scope;
                        var lives = await InvokeAsync(scope, verb, key, operation.IsInModule);
                        foreach (var recipe in lives.SelectMany(life => life.Closure()).Select(use => use.Recipe).Where(recipe => recipe.Key % Workers == worker))
                        {
                            if (_fakes.TryGetValue(recipe, out var isLocal) ? !isLocal && !ReferenceEquals(recipe, Current(recipe)) : Current(recipe) is not null)
                            {
                                Assert.Fail($"({recipe}) is stale after {operation}, in a scope that is {(scope.IsClosed ? "closing" : "open")}.");
                            }
                        }

                        await (verb == Verb.Request ? CloseAsync(scope, variant) : Task.CompletedTask);
                        break;
                    case Verb.Override when key % Workers == worker && Fake(key, isLocal: false) is { } fake:
                        overrides.Add((fake.Recipe, Slot.Of(key).Override(_root.View(fake.Recipe.IsInModule), fake)));
                        break;
                    case Verb.Decorate when scope != _root && _root.Find(key, isInModule: true)?.Lifetime == Lifetime.Scoped && Fake(key, isLocal: true) is { } fake:
                        Slot.Of(key).Override(scope.View(fake.Recipe.IsInModule), fake);
                        break;
                    case Verb.Restore when overrides.Count > 0 && !_root.IsClosed:
                        overrides[target % overrides.Count].Handle.Dispose();
                        overrides.RemoveAt(target % overrides.Count);
                        _ = _root.IsClosed ? throw new ObjectDisposedException("A restore during shutdown changes nothing.") : 0;
                        break;
                    case Verb.Provide:
                        scope.Real.ProvideValue(Key<int>.Unique(), key);
                        break;
                    case Verb.Scope:
                        own = Interlocked.Exchange(ref _common[target % 2], variant % 3 == 0 ? own : Open(variant % 3 == 1 ? scope : _root));
                        break;
                    case Verb.Clone:
                        var clone = _root.Clone();
                        _clones.Enqueue(clone.Real);
                        await InvokeAsync(clone, Verb.InvokeAsync, key, isInModule: false);
                        break;
                    case Verb.Health:
                        await scope.Real.HealthCheckAsync(Token);
                        break;
                    case Verb.ToggleFailure:
                        _isFailing = target % 4 == 0;
                        break;
                    case Verb.ShutdownOne when _root.Find(key)?.Follow(_root) is { } end:
                        _changed[end.Recipe.Key] = true;
                        await Slot.Of(key).ShutdownAsync(scope.Real);
                        break;
                    case Verb.Shutdown when index > operations.Length * 3 / 4:
                        _root.IsClosed = true;
                        await _root.Real.ShutdownAsync(Token);
                        break;
                    case Verb.Dispose when scope != _root:
                        await CloseAsync(scope, variant);
                        break;
                }
            }
            catch (ObjectDisposedException) when (scope.IsClosed)
            {
                if (_root.IsClosed)
                {
                    return;
                }
            }
        }

        Recipe? Current(Recipe recipe) => overrides.FindLast(entry => entry.Fake.Key == recipe.Key).Fake;
    }

    private static async Task CloseAsync(ModelScope scope, int variant)
    {
        scope.IsClosed = true;
        var error = variant % 3 == 0 ? await Record.ExceptionAsync(() => scope.Real.ShutdownAsync(Token)) : Record.Exception(scope.Real.Dispose);
        Assert.Null(error is IOException or AggregateException ? null : error);
    }

    // A worker may be the last to begin, and find the root closed.
    private ModelScope Open(ModelScope parent)
    {
        try
        {
            var scope = new ModelScope(parent.Real.CreateScope(), parent);
            foreach (var placeholder in parent.Effective.Select(layer => layer.Origin.Recipe).Where(recipe => recipe.Kind == Kind.Placeholder))
            {
                scope.Provide(new(placeholder with { Kind = Kind.Value }, Born));
            }

            return scope;
        }
        catch (ObjectDisposedException) when (_root.IsClosed)
        {
            return parent;
        }
    }

    private Maker? Fake(int key, bool isLocal)
    {
        if (_root.Find(key, isInModule: true) is not { Origin.Recipe: { Kind: Kind.Provider } origin } layer)
        {
            return null;
        }

        var fake = origin with { IsAsync = false, Uses = [.. layer.Layers.Reverse().SelectMany(inner => inner.Recipe.Uses)] };
        (_changed[key], _fakes[fake]) = (true, isLocal);
        return new(fake, Born);
    }

    private async Task<List<Life>> InvokeAsync(ModelScope scope, Verb verb, int key, bool isInModule)
    {
        _from.Value = scope;
        var (forecast, injector) = (new Forecast([], isAwaited: true), scope.View(isInModule));
        var isAwaited = verb == Verb.InvokeAsync || _graph.Asyncs != Asyncs.None;
        _ = verb == Verb.InvokeAll ? forecast.Invoke(scope, scope.Members(isInModule)) : forecast.Invoke(scope, scope.Find(key, isInModule));
        try
        {
            IReadOnlyList<Item> items = verb == Verb.InvokeAll
                ? isAwaited ? await injector.InvokeAllAsync<Item>(null, Token) : injector.InvokeAll<Item>()
                : [isAwaited ? (await Slot.Of(key).InvokeAsync(injector))! : Slot.Of(key).Invoke(injector)];
            Assert.DoesNotContain(forecast.Errors, error => error != typeof(ObjectDisposedException));
            var lives = items.Select(Life.Of).ToList();
            lives.Where(life => scope.Parent is null && IsTransient(life)).SelectMany(WithTransients).ToList().ForEach(_callersOwn.Enqueue);
            return lives;
        }
        catch (InjectorException error) when (error is ProviderException { InnerException: IOException } || (forecast.Errors.Count > 0 && IsReal(error)))
        {
            return [];
        }
    }

    // A caller that waits for another's build gets that one's error, which may be a second fault of the same graph.
    private bool IsReal(InjectorException error)
    {
        var path = error.Path.Select(Slot.Parse).ToList();
        bool Uses(int user, int used) => _root.Find(user, isInModule: true)!.Layers.SelectMany(layer => layer.Recipe.Uses)
            .Any(use => use.Kind == UseKind.Members ? Slot.IsMember(used) : use.Key == used);
        return path.Zip(path.Skip(1)).All(edge => Uses(edge.First, edge.Second)) && error switch
        {
            CircularDependencyException => path.IndexOf(path[^1]) < path.Count - 1,
            LifetimeMismatchException => _root.Find(path[^1], isInModule: true)!.LifetimeIn(_root) == Lifetime.Scoped,
            ServiceNotFoundException => _root.Find(path[^1]) is null,
            _ => false,
        };
    }

    private Lifetime LifetimeOf(Life life) => _root.Find(life.Recipe.Key, isInModule: true)!.LifetimeIn(_root);

    private bool IsTransient(Life life) => LifetimeOf(life) == Lifetime.Transient;

    private IEnumerable<Life> WithTransients(Life life) => life.Uses.Where(IsTransient).SelectMany(WithTransients).Prepend(life);

    private Life Born(Recipe recipe, Life[] uses)
    {
        Thread.Yield();
        _share.Note(recipe);
        var life = new Life(recipe, uses, _journal);
        if (recipe.Kind == Kind.Value)
        {
            _callersOwn.Enqueue(life);
        }
        else
        {
            _built.Enqueue(_isFailing && recipe.Key % 3 == 0 ? throw new IOException("build") : (life, _from.Value));
        }

        return life;
    }
}
