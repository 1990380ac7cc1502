namespace Do.Tests.Model;

public class RandomTests
{
    [Fact]
    public Task OneAtATime_TheInjectorAgreesWithTheModel() => Operation.CheckRunsAsync(20_000, 100, async (graph, operations) =>
    {
        var world = new World(graph);
        foreach (var (index, operation) in operations.Index())
        {
            if (await Record.ExceptionAsync(() => world.ApplyAsync(operation)) is { } error)
            {
                Assert.Fail($"Operation {index}, {operation}: {error}");
            }
        }

        await world.FinishAsync();
    });

    [Fact]
    public Task FromManyThreads_NothingHangsLeaksOrGoesStale() =>
        Operation.CheckRunsAsync(20_000, 200, (graph, operations) => new Crowd(graph).RunAsync(operations));
}
