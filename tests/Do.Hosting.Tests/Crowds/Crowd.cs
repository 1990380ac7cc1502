using System.Collections.Concurrent;

namespace Do.Hosting.Tests.Crowds;

/// <summary>Runs one random application on a host, with threads that ask both containers at once. The seed fixes all but their timing.</summary>
internal sealed class Crowd
{
    private const int Threads = 4;
    private const int Rounds = 4;

    private readonly Random _random;
    private readonly List<Recipe> _graph;
    private readonly ConcurrentQueue<Part> _built = [];
    private readonly ConcurrentQueue<string> _faults = [];

    public Crowd(int seed) => _graph = Recipe.Graph(_random = new(seed));

    /// <summary>Returns what went wrong.</summary>
    public async Task<IEnumerable<string>> RunAsync(int threadsInAScope)
    {
        var host = BuildFrom(services =>
        {
            services.AddDo(new() { ShutdownParallelism = _random.Next(1, 3) }, injector => _graph.ForEach(recipe => Provide(injector, recipe)));
            _graph.ForEach(recipe => Add(services, recipe));
        });
        var logs = host.Get<Logs>();
        var isStarted = _random.Next(2) == 0;
        await (isStarted ? host.StartAsync(Token) : Task.CompletedTask);
        List<Part> scoped = [];
        for (var round = 0; round < Rounds; round++)
        {
            using var start = new Barrier(Threads);
            var visits = await Task.WhenAll(Enumerable.Range(0, Threads / threadsInAScope).Select(_ => VisitAsync(host, new(_random.Next()), threadsInAScope, start)));
            scoped.AddRange(visits.SelectMany(parts => parts));
        }

        await (isStarted ? host.StopAsync(Token) : Task.CompletedTask);
        await ((IAsyncDisposable)host).DisposeAsync();

        CheckBuiltOnce(_built.Where(part => part.Recipe.Lifetime == Lifetime.Singleton));
        if (scoped.Count != _built.Count(part => part.Recipe.Lifetime == Lifetime.Scoped) || scoped.Count != scoped.Distinct().Count())
        {
            _faults.Enqueue("A scoped instance was seen in no scope, or in two.");
        }

        _built.ToList().ForEach(part => part.CheckStoppedOnce());
        return _faults.Concat(logs.Select(entry => $"{entry.Message} {entry.Error}")).Distinct();
    }

    public override string ToString() => string.Join("; ", _graph);

    /// <summary>Opens a scope from either side, has threads use it, and closes it. Returns its scoped instances.</summary>
    private async Task<List<Part>> VisitAsync(IHost host, Random random, int threads, Barrier start)
    {
        var own = random.Next(4) == 0 ? host.Get<Injector>().CreateScope() : null;
        var opened = own is null ? host.Services.CreateAsyncScope() : default;
        IServiceProvider Services() => own?.Invoke<IServiceProvider>() ?? opened.ServiceProvider;
        Injector Scope() => own ?? opened.ServiceProvider.Get<Injector>();

        var plans = Enumerable.Range(0, threads).Select(_ => random.GetItems([.. _graph], 3).Select(recipe => (recipe.Name, OfHost: random.Next(3) > 0)).ToList()).ToList();
        var answers = await Task.WhenAll(plans.Select(plan => OnThread(() =>
        {
            start.SignalAndWait(Token);
            return plan.ConvertAll(ask => ask.OfHost ? Services().Get<Part>(ask.Name) : Scope().InvokeAsync<Part>(ask.Name).AsTask().GetAwaiter().GetResult());
        })));

        // Hooks come before every disposal only if the injector is closed first, as it is for a request.
        var closesInjector = own is not null || _graph.Exists(recipe => recipe.HasHook) || random.Next(4) == 0;
        await (closesInjector ? Scope().DisposeAsync() : default);
        await (own is null ? opened.DisposeAsync() : default);

        var scoped = answers.SelectMany(parts => parts).SelectMany(part => part.Closure).Where(part => part.Recipe.Lifetime == Lifetime.Scoped).Distinct().ToList();
        CheckBuiltOnce(scoped);
        scoped.ForEach(part => part.CheckStoppedOnce());
        return scoped;
    }

    private void CheckBuiltOnce(IEnumerable<Part> parts)
    {
        foreach (var (name, count) in parts.CountBy(part => part.Recipe.Name).Where(pair => pair.Value > 1))
        {
            _faults.Enqueue($"{name} has {count} instances where it should be shared.");
        }
    }

    private void Add(IServiceCollection services, Recipe recipe)
    {
        if (recipe.Maker == Maker.Host)
        {
            services.Add(new(typeof(Part), recipe.Name, (provider, _) => Make(recipe, name => provider.Get<Part>(name)), Enum.Parse<ServiceLifetime>($"{recipe.Lifetime}")));
        }
    }

    private void Provide(Injector injector, Recipe recipe)
    {
        Func<Injector, Part> provider = i => Make(recipe, name => i.Invoke<Part>(name));
        var registration = recipe.Maker switch
        {
            Maker.Opaque => injector.Provide<Part>(recipe.Lifetime, recipe.Name, provider),
            Maker.Declared => injector.ProvideDeclared<Part>(recipe.Lifetime, recipe.Name, provider, uses: [.. recipe.Uses.Select(used => Key<Part>.Named(used.Name))]),
            Maker.Async => injector.Provide<Part>(recipe.Lifetime, recipe.Name, async (i, token) =>
            {
                Dictionary<string, Part> uses = [];
                foreach (var used in recipe.Uses)
                {
                    await Task.Yield();
                    uses[used.Name] = await i.InvokeAsync<Part>(used.Name, token);
                }

                await Task.Yield();
                return Make(recipe, name => uses[name]);
            }),
            _ => null,
        };
        _ = recipe.HasHook ? registration!.WithShutdown((part, _) => part.ShutdownAsync()) : null;
    }

    private Part Make(Recipe recipe, Func<string, Part> get)
    {
        Thread.Yield();
        var part = Part.Of(recipe, Array.ConvertAll(recipe.Uses, used => get(used.Name)), _faults);
        Thread.Yield();
        _built.Enqueue(part);
        return part;
    }
}
