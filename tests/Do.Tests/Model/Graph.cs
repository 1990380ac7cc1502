using CsCheck;

namespace Do.Tests.Model;

/// <summary>Which providers may be async.</summary>
internal enum Asyncs
{
    None,
    Singletons,
    Any,
}

/// <summary>Where a key is registered at the start.</summary>
internal enum Place
{
    Root,
    Module,
    Private,
    Missing,
}

/// <summary>The registrations that a run starts with.</summary>
internal sealed record Graph((Recipe Recipe, Place Place, Recipe[] Decorators)[] Keys, Asyncs Asyncs, bool StopsInParallel, bool StartsSingletons)
{
    public static readonly Gen<Graph> Random = Gen.Select(
        Gen.Select(
            Recipe.Random,
            Gen.Frequency((24, Place.Root), (10, Place.Module), (1, Place.Private), (1, Place.Missing)),
            Gen.Frequency((7, Recipe.Random.Array[0]), (1, Recipe.Random.Array[1, 2]))).Array[Slot.Count],
        Gen.Frequency((2, Asyncs.None), (1, Asyncs.Singletons), (1, Asyncs.Any)),
        Gen.Int[0, 3],
        Gen.Int[0, 3],
        (keys, asyncs, parallel, starts) => new Graph(keys, asyncs, parallel == 0, starts > 0));

    // With one check at a time, the builds that a probe retries do not overlap either.
    public InjectorOptions Options(bool checksInTurn) => checksInTurn
        ? new() { ShutdownParallelism = StopsInParallel ? 4 : 1, HealthCheckParallelism = 1 }
        : new() { ShutdownParallelism = StopsInParallel ? 4 : 1 };
}
