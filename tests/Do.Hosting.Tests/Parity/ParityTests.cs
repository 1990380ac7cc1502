namespace Do.Hosting.Tests.Parity;

/// <summary>
/// Moving a service into Do never changes what an application does. <c>DO_APPLICATIONS</c> sets how many random applications are
/// tried, and <c>DO_SEED</c> the seed of the first.
/// </summary>
public sealed class ParityTests
{
    private const int MostFailures = 5;

    [Fact]
    public Task RandomApplications_SplitBetweenTheContainers_BehaveAsInMicrosoftsAlone() =>
        CheckAsync(Setting("DO_SEED", 1), Setting("DO_APPLICATIONS", 500), application => application);

    [Fact]
    public Task RandomApplications_WithNothingMoved_AreNotChangedByAddDo() => CheckAsync(1, 200, application => application with
    {
        Steps = [.. application.Steps.Select(step => step with { InDo = false, IsUnique = false })],
        Visits = [.. application.Visits.Select(visit => visit with { Asks = [.. visit.Asks.Select(ask => ask with { OfInjector = false })] })],
    });

    private static async Task CheckAsync(int firstSeed, int count, Func<Application, Application> adapt)
    {
        List<string> failures = [];
        var tried = 0;
        for (; tried < count && failures.Count < MostFailures; tried++)
        {
            var application = adapt(new RandomApplication(firstSeed + tried).Create());
            if (await Comparison.DifferenceAsync(application) is { } difference)
            {
                (application, difference) = await Shrinker.ShrinkAsync(application, difference);
                failures.Add($"DO_SEED={firstSeed + tried}, shrunk. {application}\n{difference}");
            }
        }

        Assert.True(failures.Count == 0, $"{failures.Count} of the first {tried} applications differ.\n\n{string.Join("\n\n", failures)}");
        TestContext.Current.TestOutputHelper!.WriteLine($"{tried} applications agree.");
    }
}
