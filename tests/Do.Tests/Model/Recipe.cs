using CsCheck;

namespace Do.Tests.Model;

/// <summary>A random provider. Services are <see cref="Item"/>s, named by number.</summary>
internal sealed record Recipe(Lifetime Lifetime, int[] Uses, bool IsAsync, bool HookThrows, bool IsDeclared)
{
    public const int Keys = 8;

    /// <summary>Dependencies are offsets from the service's own key. Most point downwards, so that most graphs can be built.</summary>
    public static readonly Gen<Recipe> Random = Gen.Select(
        Gen.Frequency((5, Lifetime.Singleton), (4, Lifetime.Scoped), (3, Lifetime.Transient)),
        Gen.Frequency((20, Gen.Int[-4, -1]), (1, Gen.Int[0, 3])).Array[0, 3],
        Gen.Int[0, 7],
        Gen.Int[0, 7],
        Gen.Int[0, 3],
        (lifetime, uses, isAsync, throws, declared) => new Recipe(lifetime, uses, isAsync == 0, throws == 0, declared > 0));

    public static NamedKey<Item> KeyOf(int key) => Key<Item>.Named(key);

    /// <summary>This recipe for one key. Only singletons are async, because only those can be awaited by a synchronous provider.</summary>
    public Recipe For(int key, Lifetime lifetime) => this with
    {
        Lifetime = lifetime,
        IsAsync = IsAsync && lifetime == Lifetime.Singleton,
        Uses = [.. Uses.Select(offset => key + offset).Where(use => use is >= 0 and < Keys)],
    };

    /// <summary>Registers a provider, which must complete synchronously unless the recipe is async.</summary>
    public void Provide(Injector injector, int key, Func<Injector, Task<Item>> provider) => _ = this switch
    {
        { IsAsync: true } => injector.Provide(KeyOf(key), (i, _) => provider(i)),
        { IsDeclared: true } => injector.ProvideDeclared(Lifetime, KeyOf(key), i => provider(i).GetAwaiter().GetResult(), uses: [.. Uses.Select(KeyOf)]),
        _ => injector.Provide(Lifetime, KeyOf(key), i => provider(i).GetAwaiter().GetResult()),
    };

    public override string ToString() => $"{Lifetime}{(IsDeclared ? " declared" : "")}{(IsAsync ? " async" : "")} [{string.Join(' ', Uses)}]";
}

internal enum Verb
{
    Provide,
    Invoke,
    InvokeAsync,
    Override,
    Restore,
    Clone,
    Scope,
    Health,
    ToggleFailure,
    ShutdownOne,
    Shutdown,
    Dispose,
}

/// <summary>One step of a run. The target picks an injector or an override, modulo how many there are.</summary>
internal sealed record Operation(Verb Verb, int Target, int Key, Recipe Recipe)
{
    public static readonly Gen<Operation> Random = Gen.Select(
        Gen.Frequency(
            (6, Verb.Provide), (25, Verb.Invoke), (15, Verb.InvokeAsync), (12, Verb.Override), (12, Verb.Restore), (1, Verb.Clone),
            (6, Verb.Scope), (3, Verb.Health), (2, Verb.ToggleFailure), (3, Verb.ShutdownOne), (1, Verb.Shutdown), (1, Verb.Dispose)),
        Gen.Int[0, 59],
        Gen.Int[0, Recipe.Keys - 1],
        Recipe.Random,
        (verb, target, key, recipe) => new Operation(verb, target, key, recipe));

    /// <summary>
    /// Checks seeded runs until the number of operations is reached. <c>DO_OPERATIONS</c> raises it, and <c>DO_SEED</c> picks other runs.
    /// </summary>
    public static async Task CheckRunsAsync(int usualCount, int perRun, Func<Recipe[], Operation[], Task> check)
    {
        var count = int.TryParse(Environment.GetEnvironmentVariable("DO_OPERATIONS"), out var wanted) ? wanted : usualCount;
        var stream = uint.TryParse(Environment.GetEnvironmentVariable("DO_SEED"), out var seed) ? seed : 1;
        var runs = Gen.Select(Recipe.Random.Array[Recipe.Keys], Random.Array[perRun]);
        var seeds = new PCG(stream, 0);
        for (var done = 0; done < count; done += perRun)
        {
            await runs.SampleAsync(
                (graph, operations) => check(graph, operations).Guarded(),
                seed: new PCG(stream, seeds.Next64()).ToString(),
                iter: 1,
                threads: 1,
                print: run => string.Join("; ", run.Item1.Select((recipe, key) => $"{key}: {recipe.For(key, recipe.Lifetime)}")));
        }
    }

    public override string ToString() => $"{Verb} target {Target} key {Key}";
}
