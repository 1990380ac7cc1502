namespace Do.Hosting.Tests.Crowds;

/// <summary><c>DO_CROWDS</c> sets how many random applications are tried, and <c>DO_SEED</c> the seed of the first.</summary>
public sealed class CrowdTests
{
    private const int MostFailures = 5;

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(4)]
    public async Task ThreadsInHostScopes_ShareInstancesAndStopEachOnceInOrder(int threadsInAScope)
    {
        List<string> failures = [];
        foreach (var seed in Enumerable.Range(Setting("DO_SEED", 1), Setting("DO_CROWDS", 50)).TakeWhile(_ => failures.Count < MostFailures))
        {
            var crowd = new Crowd(seed);
            IEnumerable<string> faults = [];
            var error = await Record.ExceptionAsync(async () => faults = await crowd.RunAsync(threadsInAScope).Guarded());
            if (error is not null || faults.Any())
            {
                failures.Add($"DO_SEED={seed}. {crowd}\n{string.Join('\n', faults)}{error}");
            }
        }

        Assert.True(failures.Count == 0, string.Join("\n\n", failures));
    }
}
