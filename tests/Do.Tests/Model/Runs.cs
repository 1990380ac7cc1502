using CsCheck;

namespace Do.Tests.Model;

/// <summary>Seeded runs. <c>DO_OPERATIONS</c> says how many operations to apply in all, and <c>DO_SEED</c> picks other runs.</summary>
internal static class Runs
{
    /// <param name="usualCount">The number of operations if the environment gives none.</param>
    /// <param name="length">The operations in a run.</param>
    /// <param name="replays">How many times the check applies each.</param>
    /// <param name="check">Plays one run.</param>
    public static async Task CheckAsync(int usualCount, int length, int replays, Func<Graph, Operation[], Task> check)
    {
        var count = int.TryParse(Environment.GetEnvironmentVariable("DO_OPERATIONS"), out var wanted) ? wanted : usualCount;
        var seed = uint.TryParse(Environment.GetEnvironmentVariable("DO_SEED"), out var given) ? given : 1;
        var (runs, random) = (Gen.Select(Graph.Random, Operation.Random.Array[length]), new PCG(seed, seed));
        for (var done = 0; done < count; done += length * replays)
        {
            var (graph, operations) = runs.Generate(random, null, out _);
            if (await Record.ExceptionAsync(() => check(graph, operations).Guarded()) is { } error)
            {
                Assert.Fail($"Seed {seed}, after {done} operations: {(replays > 1 && error is not TimeoutException ? await ShrinkAsync(graph, operations, check) ?? error : error)}");
            }
        }
    }

    // A run that is replayed is deterministic, so the operations that its failure does not need can be found.
    private static async Task<Exception?> ShrinkAsync(Graph graph, Operation[] operations, Func<Graph, Operation[], Task> check)
    {
        for (var before = 0; before != operations.Length;)
        {
            before = operations.Length;
            for (var i = before - 1; i >= 0; i--)
            {
                Operation[] fewer = [.. operations[..i], .. operations[(i + 1)..]];
                operations = await Record.ExceptionAsync(() => check(graph, fewer).Guarded()) is null ? operations : fewer;
            }
        }

        return await Record.ExceptionAsync(() => check(graph, operations).Guarded());
    }
}
