namespace Do.Hosting.Tests.Parity;

/// <summary>
/// Moving a service into Do never changes what an application does. <c>DO_APPLICATIONS</c> sets how many random applications are
/// tried, and <c>DO_SEED</c> the seed of the first.
/// </summary>
public sealed class ParityTests
{
    private const int MostShown = 20;

    [Fact]
    public Task RandomApplications_SplitBetweenTheContainers_BehaveAsInMicrosoftsAlone() =>
        CheckAsync(Setting("DO_SEED", 1), Setting("DO_APPLICATIONS", 500), application => application);

    // Each has a disposable that reaches its user through an alias or a forwarder and a service of the host.
    [Theory]
    [InlineData(23400)]
    [InlineData(42925)]
    [InlineData(51708)]
    [InlineData(55089)]
    [InlineData(79998)]
    [InlineData(87220)]
    [InlineData(92976)]
    public Task RareApplication_BehavesAsInMicrosoftsAlone(int seed) => CheckAsync(seed, 1, application => application);

    [Fact]
    public Task RandomApplications_WithNothingMoved_AreNotChangedByAddDo() => CheckAsync(1, 200, application => application with
    {
        Steps = [.. application.Steps.Select(step => step with { InDo = false, IsUnique = false })],
        Visits = [.. application.Visits.Select(visit => visit with { Asks = [.. visit.Asks.Select(ask => ask with { OfInjector = false })] })],
    });

    private static async Task CheckAsync(int firstSeed, int count, Func<Application, Application> adapt)
    {
        List<string> failures = [];
        List<int> seeds = [];
        for (var tried = 0; tried < count; tried++)
        {
            var application = adapt(new RandomApplication(firstSeed + tried).Create());
            if (await Comparison.DifferenceAsync(application) is { } difference)
            {
                seeds.Add(firstSeed + tried);
                if (failures.Count < MostShown)
                {
                    (application, difference) = await Shrinker.ShrinkAsync(application, difference);
                    failures.Add($"DO_SEED={firstSeed + tried}, shrunk. {application}\n{difference}");
                }
            }
        }

        Assert.True(failures.Count == 0, $"{seeds.Count} of {count} applications differ: {string.Join(' ', seeds)}\n\n{string.Join("\n\n", failures)}");
        TestContext.Current.TestOutputHelper!.WriteLine($"{count} applications agree.");
    }
}
