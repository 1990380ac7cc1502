namespace Do.Hosting.Tests.Parity;

/// <summary>Takes things out of a failing application for as long as it still fails.</summary>
internal static class Shrinker
{
    public static async Task<(Application Application, string Difference)> ShrinkAsync(Application application, string difference)
    {
        foreach (var smaller in Smaller(application).Where(Rules.Allow))
        {
            if (await Comparison.DifferenceAsync(smaller) is { } still)
            {
                return await ShrinkAsync(smaller, still);
            }
        }

        return (application, difference);
    }

    private static IEnumerable<Application> Smaller(Application application) =>
    [
        .. Vary(application.Visits, Smaller).Select(visits => application with { Visits = visits }),
        .. Vary(application.Steps, Smaller).Select(steps => application with { Steps = steps }),
        .. new[] { application with { Platform = default }, application with { Validates = false }, application with { DisposesAsync = false } }
            .Where(simpler => simpler != application),
    ];

    private static IEnumerable<Visit> Smaller(Visit visit) =>
        Vary(visit.Asks, ask => ask.OfInjector ? [ask with { OfInjector = false }] : []).Select(asks => visit with { Asks = asks });

    private static IEnumerable<Step> Smaller(Step step) =>
    [
        .. new[] { step with { InDo = false, IsUnique = false }, step with { HasOwnCall = false } }.Where(simpler => simpler != step),
        .. step.Recipe is { Style: Style.Wired or Style.Lambda } ? [step with { Recipe = step.Recipe with { Style = Style.Opaque, Site = null } }] : Array.Empty<Step>(),
        .. Vary(step.Recipe.Style == Style.Opaque ? step.Recipe.Needs : [], _ => []).Select(needs => step with { Recipe = step.Recipe with { Needs = needs } }),
    ];

    /// <summary>The list without each item in turn, and then with each in a smaller form.</summary>
    private static IEnumerable<T[]> Vary<T>(IReadOnlyList<T> items, Func<T, IEnumerable<T>> smaller) =>
    [
        .. items.Select<T, T[]>((_, index) => [.. items.Take(index), .. items.Skip(index + 1)]),
        .. items.SelectMany((item, index) => smaller(item).Select<T, T[]>(other => [.. items.Take(index), other, .. items.Skip(index + 1)])),
    ];
}
