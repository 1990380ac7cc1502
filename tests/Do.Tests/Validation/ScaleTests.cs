namespace Do.Tests.Validation;

[Collection(nameof(ScaleTests))]
public sealed class ScaleTests
{
    private const int Count = 100_000;

    private int _runs;

    [Fact]
    public async Task ManyNamedServices_EachRunOnce()
    {
        var injector = new Injector();
        for (var n = 0; n < Count; n++)
        {
            Provide(injector, n);
        }

        Assert.Equal(Count, (await injector.Validate(runProviders: false)).Unchecked.Count);
        Assert.True((await injector.Validate()).IsValid);
        Assert.Equal(Count, _runs);
    }

    [Theory]
    [InlineData(true, true)]
    [InlineData(true, false)]
    [InlineData(false, false)]
    public async Task OneLongChain_IsCheckedToItsEndInLinearWork(bool isTopFirst, bool hasEnd)
    {
        var injector = new Injector();
        foreach (var n in isTopFirst ? Enumerable.Range(0, Count) : Enumerable.Range(0, Count).Reverse())
        {
            Provide(injector, n, hasEnd && n == Count - 1 ? [] : [n + 1]);
        }

        var report = await injector.Validate();

        Assert.Equal(hasEnd ? [] : [$"Box {Count}"], report.Problems.Select(problem => problem.Path[^1]));

        // A stretch that exhausts the stack is begun again once its end is built, and once more if it only just fails to fit.
        Assert.InRange(_runs, Count, isTopFirst ? 4 * Count : Count);
    }

    [Theory]
    [InlineData(Count, typeof(ServiceNotFoundException))]
    [InlineData(0, typeof(CircularDependencyException))]
    public async Task OneLongChainOfAliases_IsWalkedWithoutRecursion(int end, Type expected)
    {
        var injector = new Injector();
        for (var n = 0; n < Count; n++)
        {
            injector.Alias(Key<Box>.Named(n), Key<Box>.Named(n == Count - 1 ? end : n + 1));
        }

        Assert.IsType(expected, Assert.Single((await injector.Validate()).Problems));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task StackedDiamonds_RunEachProviderOnce(bool hasEnd)
    {
        var injector = new Injector();
        for (var n = 0; n < 120; n += 3)
        {
            Provide(injector, n, n + 1, n + 2);
            Provide(injector, n + 1, n + 3);
            Provide(injector, n + 2, n + 3);
        }

        if (hasEnd)
        {
            injector.ProvideValue(Key<Box>.Named(120), new Box());
        }

        Assert.Equal(hasEnd ? 0 : 1, (await injector.Validate()).Problems.Count);
        Assert.Equal(120, _runs);
    }

    private void Provide(Injector injector, int name, params int[] uses) => injector.Provide(Key<Box>.Named(name), i =>
    {
        _runs++;
        return new Box([.. uses.Select(use => i.Invoke(Key<Box>.Named(use)))]);
    });
}
