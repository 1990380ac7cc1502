namespace Do.Tests.Model;

public class RandomTests
{
    // Null gives each provider a style of its own.
    private static readonly Style?[] _styles = [Style.Opaque, Style.Declared, Style.Wired, null];

    private readonly LinkShare _share = new();

    [Fact]
    public async Task OneAtATime_BothPathsAgreeWithTheModelAndEachOther_ColdAndWarm()
    {
        await Runs.CheckAsync(80_000, 100, replays: 2 * _styles.Length, async (graph, operations) =>
        {
            List<string>? expected = null;
            foreach (var style in _styles)
            {
                // Only a wired provider can await what is async and no singleton, so there the styles do differ.
                expected = graph.Asyncs == Asyncs.Any && style != Style.Declared ? null : expected;
                foreach (var isWarm in (bool[])[false, true])
                {
                    var world = new World(graph, style, _share);
                    var trace = await world.PlayAsync(operations, isWarm);
                    if ((expected ??= trace).Zip(trace).FirstOrDefault(lines => lines.First != lines.Second) is (not null, _) difference)
                    {
                        Assert.Fail($"{style?.ToString() ?? "Mixed"}, {(isWarm ? "warm" : "cold")}: expected \"{difference.First}\", but got \"{difference.Second}\".\n{world}");
                    }
                }
            }
        });
        _share.AssertAtLeast(percent: 15);
    }

    [Fact]
    public async Task FromManyThreads_NothingHangsLeaksOrGoesStale()
    {
        var runs = 0;
        await Runs.CheckAsync(40_000, 200, replays: 1, (graph, operations) => new Crowd(graph, _styles[runs++ % _styles.Length], _share).RunAsync(operations));
        _share.AssertAtLeast(percent: 5);
    }
}
