using System.Text.Json;

namespace Do.Tests.Graph;

[Collection(nameof(ScaleTests))]
public sealed class ScaleTests
{
    private const int Count = 100_000;

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task ManyNamedServices_RenderInLinearSpace(bool isChain)
    {
        var injector = new Injector();
        for (var n = 0; n < Count; n++)
        {
            Build(injector, n, isChain && n > 0 ? [n - 1] : []);
        }

        await AssertLinear(injector.Explain, Count, isChain ? Count - 1 : 0);
    }

    [Fact]
    public async Task MiddleOfALongChainOfAliases_IsExplainedInBothDirections()
    {
        var injector = new Injector();
        Build(injector, 0);
        for (var n = 1; n < Count; n++)
        {
            injector.Alias(Key<Box>.Named(n), Key<Box>.Named(n - 1));
        }

        await AssertLinear(() => injector.Explain(Key<Box>.Named(Count / 2)), Count, Count - 1);
    }

    [Fact]
    public async Task StackedDiamonds_RenderInLinearSpace()
    {
        var injector = new Injector();
        Build(injector, 0);
        for (var n = 0; n < 120; n += 3)
        {
            Build(injector, n + 1, n);
            Build(injector, n + 2, n);
            Build(injector, n + 3, n + 1, n + 2);
        }

        await AssertLinear(injector.Explain, 121, 160);
        await AssertLinear(() => injector.Explain(Key<Box>.Named(60)), 121, 160);
    }

    private static void Build(Injector injector, int name, params int[] uses)
    {
        injector.Provide(Key<Box>.Named(name), i => new Box([.. uses.Select(use => i.Invoke(Key<Box>.Named(use)))]));
        injector.Invoke(Key<Box>.Named(name));
    }

    // The small stack leaves no room for recursion over the graph.
    private static async Task AssertLinear(Func<InjectorGraph> explain, int services, int edges)
    {
        var graph = await OnThread(explain, 256 * 1024);
        var (text, mermaid, dot, json) = await OnThread(() => (graph.ToString(), graph.ToMermaid(), graph.ToDot(), graph.ToJson()), 256 * 1024);

        Assert.Equal(services, text.AsSpan().Count("[singleton"));
        Assert.Equal(edges, mermaid.AsSpan().Count(" --> "));
        Assert.Equal(edges, dot.AsSpan().Count(" -> "));
        Assert.Equal(services, JsonElement.Parse(json).GetProperty("services").GetArrayLength());
        Assert.All([text.Length, mermaid.Length, dot.Length], length => Assert.InRange(length, services, 120 * (services + edges)));
        Assert.InRange(json.Length, services, (600 + graph.Services[0].File.Length) * services);
    }
}
