using WiredItems;

namespace Do.Tests.Model;

/// <summary>Applies operations, one at a time, to real injectors and to their models, and compares the two after each.</summary>
/// <param name="graph">What the root starts with.</param>
/// <param name="style">The style of every provider, or null if each has its own.</param>
/// <param name="share">Counts the builds that are linked.</param>
internal sealed class World(Graph graph, Style? style, LinkShare share)
{
    private readonly List<ModelScope> _scopes = [new(new Injector(graph.Options(checksInTurn: true)), null, "root")];
    private readonly List<(ModelScope Scope, IDisposable Handle)> _overrides = [];
    private readonly HashSet<int> _failing = [];
    private readonly Witness _witness = new(graph.StopsInParallel, share);
    private readonly List<string> _story = [];
    private int _names;

    /// <summary>Plays the run, and returns what must be the same however its providers are written, and whether or not they were warm.</summary>
    public async Task<List<string>> PlayAsync(Operation[] operations, bool isWarm)
    {
        try
        {
            await StartAsync(isWarm);
            foreach (var operation in operations)
            {
                _witness.Trace.Add(operation.ToString());
                await ApplyAsync(operation);
                _witness.NoteHooks();
            }

            foreach (var root in _scopes.FindAll(scope => scope.Parent is null && !scope.IsClosed))
            {
                await CloseAsync(root, Verb.Shutdown);
            }

            _witness.AssertCallersKeptTheirOwn();
            return _witness.Trace;
        }
        catch (Exception error)
        {
            throw new InvalidOperationException($"{style?.ToString() ?? "Mixed"}, {(isWarm ? "warm" : "cold")}: {error.Message}\n{this}", error);
        }
    }

    public override string ToString() => string.Join('\n', _story.Concat(_witness.Trace));

    // Warming up builds no singleton, so that it leaves the injector as a cold one is.
    private async Task StartAsync(bool isWarm)
    {
        var root = _scopes[0];
        root.Load(graph, (recipe, key, kind) => recipe.At(key, kind, recipe.Lifetime, graph.Asyncs, style), recipe => MakerOf(root, recipe));
        foreach (var layer in root.Effective.Where(layer => graph.StartsSingletons && layer.LifetimeIn(root) == Lifetime.Singleton))
        {
            await InvokeAsync(root, Verb.InvokeAsync, layer.Recipe.Key, layer.Key >= Slot.Count);
        }

        for (var round = 0; isWarm && round < 2; round++)
        {
            var scope = Open(root, supplies: true);
            foreach (var layer in scope.Effective)
            {
                var trial = new Forecast([], isAwaited: true);
                trial.Invoke(scope, layer);
                await (trial.TriesSingleton ? Task.CompletedTask : InvokeAsync(scope, Verb.InvokeAsync, layer.Recipe.Key, layer.Key >= Slot.Count));
            }

            await CloseAsync(scope, Verb.Dispose);
            _scopes.Remove(scope);
        }

        _witness.NoteHooks();
        _witness.Restart(root.Owned);
        _names = 0;
    }

    private async Task ApplyAsync(Operation operation)
    {
        var (verb, target, variant, key, recipe) = operation;
        var isInModule = operation.IsInModule;
        var open = _scopes.FindAll(scope => !scope.IsClosed || (target < 3 && verb is Verb.Invoke or Verb.InvokeAsync && !isInModule));
        var scope = open[variant % 4 == 1 ? ^1 : target % open.Count];
        var found = scope.Find(key, isInModule);
        Maker Placed(Kind kind, Lifetime lifetime, bool seesModule = false) => MakerOf(scope, recipe.At(key, kind, lifetime, graph.Asyncs, style) with { IsInModule = seesModule });
        switch (verb)
        {
            case Verb.Provide when scope.Find(key) is null:
                scope.Provide(Placed(recipe.Kind, recipe.Lifetime));
                break;
            case Verb.Provide when scope.Has(key):
                Assert.Throws<DuplicateServiceException>(() => scope.Provide(Placed(recipe.Kind, recipe.Lifetime)));
                break;
            case Verb.Decorate when found is not null:
                scope.Decorate(Placed(Kind.Decorator, default, isInModule));
                Compare();
                break;
            case Verb.Invoke or Verb.InvokeAsync or Verb.InvokeAll:
                await InvokeAsync(scope, verb, key, isInModule);
                break;
            case Verb.Request:
                scope = Open(scope, supplies: variant % 5 > 0);
                await InvokeAsync(scope, variant % 2 == 0 ? Verb.Invoke : Verb.InvokeAsync, key, isInModule);
                await InvokeAsync(scope, Verb.Invoke, target % Slot.Count, isInModule: false);
                await CloseAsync(scope, variant % 3 == 0 ? Verb.Shutdown : Verb.Dispose);
                _scopes.Remove(scope);
                break;
            case Verb.Override when found is not null:
                _overrides.Add((scope, scope.Override(Placed(recipe.Kind == Kind.Value ? Kind.Value : Kind.Provider, found.LifetimeIn(found.Owner), isInModule))));
                Compare();
                break;
            case Verb.Restore when _overrides.Count > 0:
                var (owner, handle) = _overrides[target % _overrides.Count];
                _overrides.RemoveAt(target % _overrides.Count);
                Compare(restored: owner.Restore(handle));
                break;
            case Verb.Clone when scope.Parent is null:
                _scopes.Add(scope.Clone($"clone {++_names}"));
                break;
            case Verb.Scope:
                scope = Open(scope, supplies: variant % 5 > 0);
                if (variant % 6 == 0 && !scope.Has(key))
                {
                    // A singleton becomes scoped where it supplies a placeholder.
                    recipe = scope.Find(key)?.Origin.Recipe.Kind == Kind.Placeholder && graph.Asyncs != Asyncs.Any ? recipe with { IsAsync = false } : recipe;
                    scope.Provide(Placed(recipe.Kind, recipe.Lifetime));
                }

                break;
            case Verb.Health:
                await CheckHealthAsync(scope);
                break;
            case Verb.ToggleFailure:
                _ = _failing.Remove(key) || (variant % 3 == 0 && _failing.Add(key));
                break;
            case Verb.ShutdownOne when found is not null:
                await ShutdownOneAsync(scope, found, isInModule);
                Compare();
                break;
            case Verb.Shutdown or Verb.Dispose when scope != _scopes[0]:
                await CloseAsync(scope, verb);
                break;
        }
    }

    private Maker MakerOf(ModelScope scope, Recipe recipe)
    {
        _story.Add($"In {scope}, {recipe}");
        return _witness.MakerOf(recipe);
    }

    private ModelScope Open(ModelScope parent, bool supplies)
    {
        var scope = new ModelScope(parent.Real.CreateScope(), parent, $"scope {++_names} of {parent}");
        foreach (var placeholder in parent.Effective.Select(layer => layer.Origin.Recipe).Where(recipe => supplies && recipe.Kind == Kind.Placeholder))
        {
            scope.Provide(_witness.MakerOf(placeholder with { Kind = Kind.Value }));
        }

        _scopes.Add(scope);
        return scope;
    }

    private async Task InvokeAsync(ModelScope scope, Verb verb, int key, bool isInModule)
    {
        var (forecast, injector) = (new Forecast(_failing, verb == Verb.InvokeAsync), scope.View(isInModule));
        var expected = verb == Verb.InvokeAll ? forecast.Invoke(scope, scope.Members(isInModule)) : forecast.Invoke(scope, scope.Find(key, isInModule));

        // A second lap may meet an async transient that it cannot await, and either error is then true.
        if (forecast.HasLoop && graph.Asyncs == Asyncs.Any)
        {
            return;
        }

        IReadOnlyList<Item> items = [];
        _witness.Trace.Add($"{verb} {key} in {scope}");

        var error = await _witness.WatchAsync(forecast, async () => items = verb switch
        {
            Verb.InvokeAll => injector.InvokeAll<Item>(),
            Verb.InvokeAsync => [(await Slot.Of(key).InvokeAsync(injector))!],
            _ => [Slot.Of(key).Invoke(injector)],
        });

        if (forecast.Errors.FirstOrDefault() != error?.GetType())
        {
            Assert.Fail($"Expected {forecast.Errors.FirstOrDefault()?.Name ?? "an instance"}, but got {error?.ToString() ?? "an instance"}");
        }

        Assert.True(error is not null || expected.Select(instance => instance.Life).SequenceEqual(items.Select(Life.Of)), "The answer is stale.");
        _witness.Trace.Add(error is null ? $"Got {_witness.Describe(items.Select(Life.Of))}" : $"{error.GetType().Name} {string.Join(" -> ", (error as InjectorException)?.Path ?? [])}");
    }

    private async Task CheckHealthAsync(ModelScope scope)
    {
        var forecast = new Forecast(_failing, isAwaited: true);
        var cached = scope.Chain.SelectMany(level => level.Cached).Select(instance => instance.Life!).ToList();
        scope.Effective.Where(layer => layer.HasFailed).ToList().ForEach(layer => forecast.Invoke(layer.Owner, layer));
        if (forecast.HasLoop)
        {
            return;
        }

        var errors = new List<Exception>();

        Assert.Null(await _witness.WatchAsync(forecast, async () => errors.AddRange((await scope.Real.HealthCheckAsync(Token)).Entries.Values.Select(entry => entry.Exception).OfType<Exception>())));

        var checks = _witness.Journal.Checked.ToList();
        Assert.All(cached.Where(life => life.Recipe.HasHooks), life => Assert.Contains(life, checks));
        Assert.All(checks.Select(life => life.Instance).Where(instance => instance?.IsShared == true), instance => Assert.Contains(instance, instance!.Home.Cached));
        Assert.Equal(forecast.Errors, errors.Where(error => error is not IOException).Select(error => error.GetType()));
        Assert.Equal(checks.Exists(life => life.Recipe.HookThrows), errors.Exists(error => error is IOException));
    }

    private async Task ShutdownOneAsync(ModelScope scope, Layer found, bool isInModule)
    {
        var target = found.Follow(scope) ?? found;
        var below = Below(target.LifetimeIn(target.Owner) == Lifetime.Singleton ? target.Owner : scope);

        // A transient that a parent's singleton holds is out of a scope's reach.
        bool IsTarget(Instance instance) => target.Layers.Contains(instance.Layer) && below.Contains(instance.Home);
        await Slot.Of(found.Recipe.Key).ShutdownAsync(scope.View(isInModule));

        foreach (var level in below)
        {
            Assert.All(level.Cached.Where(instance => instance.Life!.Recipe.HasHooks), instance => Assert.Equal(instance.RestsOn(IsTarget), instance.Life!.IsStopped));
            level.Cached.RemoveAll(instance => instance.RestsOn(IsTarget));
            level.Parked.Keys.Where(instance => instance.RestsOn(use => use.Layer.Key == target.Key)).ToList().ForEach(instance => level.Parked[instance] = false);
        }
    }

    private async Task CloseAsync(ModelScope scope, Verb verb)
    {
        var owned = Below(scope).SelectMany(level => level.Owned).Select(instance => instance.Life!).Where(life => life.Recipe.HasHooks).ToList();
        _witness.NoteHooks();

        var succeeded = verb == Verb.Dispose ? Record.Exception(scope.Real.Dispose) is null : (await scope.Real.ShutdownAsync(Token)).Succeeded;

        scope.IsClosed = true;
        Assert.DoesNotContain(owned, life => !life.IsStopped);
        Assert.DoesNotContain(_witness.Journal.Stopped, life => life.Instance?.Home.IsClosed == false);
        Assert.Equal(!_witness.Journal.Stopped.Any(life => life.Recipe.HookThrows), succeeded);
        _witness.NoteHooks();
    }

    private List<ModelScope> Below(ModelScope top) => _scopes.FindAll(scope => !scope.IsClosed && scope.Chain.Contains(top));

    // Parents come before their children in the list, so each scope is compared after those that it builds on.
    private void Compare(int? restored = null)
    {
        foreach (var scope in _scopes.Where(scope => !scope.IsClosed))
        {
            var built = scope.Real.GetBuilt<Item>().Select(item => Life.Of(item).Instance!).Where(instance => instance is { IsShared: true } && instance.Home == scope).ToList();

            // What a parked instance was built on may come back with it. The instance itself must, if all that is still there.
            var due = scope.Parked.Where(parked => restored is not null && parked.Key.IsCurrent).ToList();
            due.ForEach(parked => scope.Parked.Remove(parked.Key));
            scope.Cached.AddRange([.. built.Except(scope.Cached).Where(instance => due.Exists(parked => parked.Key.RestsOn(instance.Equals)))]);

            // An alias has an instance of its own, which the model does not follow. With it, what it leads to may come back.
            var end = restored is { } key && scope.Find(key) is { Origin.Recipe.Kind: Kind.Alias } alias ? alias.Follow(scope) : null;
            scope.Cached.AddRange([.. built.Except(scope.Cached).Where(instance => built.Exists(user => user.Layer == end && user.RestsOn(instance.Equals)))]);
            scope.Cached.FindAll(instance => !instance.IsCurrent).ForEach(instance => scope.Parked[instance] = !instance.RestsOn(use => use.IsAlias));
            while (scope.Cached.Find(instance => !instance.IsCurrent || !instance.IsFresh) is { } stale)
            {
                scope.Cached.Remove(stale);
            }

            Assert.Empty(scope.Cached.Concat(due.Where(parked => parked is { Value: true, Key.IsFresh: true }).Select(parked => parked.Key)).Except(built));
            Assert.Empty(built.Except(scope.Cached));
        }
    }
}
