namespace Do.Hosting.Tests.Parity;

/// <summary>The parity test is worth only what its comparison can notice. Here each kind of fault is put in on purpose.</summary>
public sealed class ComparisonTests
{
    private static readonly Slot _a = new(Service.All[0]);
    private static readonly Slot _b = new(Service.All[1]);
    private static readonly Step _first = new(1, Verb.Add, _a, Lifetime.Scoped, new(Style.Opaque, [], IsDisposable: true));
    private static readonly Step _second = _first with { Id = 2 };
    private static readonly Step _user = new(3, Verb.Add, _b, Lifetime.Scoped, new(Style.Opaque, [new(_a), new(_a, Arity.All)], IsDisposable: true));
    private static readonly Application _application = new([_first, _second, _user], [new(IsRoot: false, [new(new(_b))])]);

    [Theory]
    [InlineData("member")]
    [InlineData("order")]
    [InlineData("sharing")]
    public async Task OtherRegistrations_GiveAWrongAnswer(string fault)
    {
        Step[] steps = fault switch
        {
            "member" => [_second, _user],
            "order" => [_second, _first, _user],
            _ => [_first, _second with { Lifetime = Lifetime.Transient }, _user],
        };

        var difference = Comparison.Difference(_application, await RunAsync(_application), await RunAsync(_application with { Steps = steps }));

        Assert.StartsWith("Wrong answer in scope 0, asked for IB.", difference);
    }

    [Theory]
    [InlineData("none", null)]
    [InlineData("leak", "Closing2#1 was never disposed.")]
    [InlineData("twice", "Closing2#1 was disposed 2 times.")]
    [InlineData("early", "Closing2#1 was disposed before its user Closing3#0.")]
    [InlineData("late", "Closing2#1 was disposed at the end of the root, not at the end of scope 0.")]
    public async Task FaultInDisposal_IsNamed(string fault, string? expected)
    {
        var actual = await RunAsync(_application);
        var disposals = actual.Built.Single(part => part.Label == _second.Label).Disposals;
        var right = disposals.Single();
        disposals.Clear();
        disposals.AddRange(fault switch
        {
            "leak" => [],
            "twice" => [right, right],
            "early" => [right with { Order = -1 }],
            "late" => [actual.Now()],
            _ => [right],
        });

        Assert.Equal(expected, Comparison.Difference(_application, await RunAsync(_application), actual));
    }

    [Fact]
    public void RandomApplications_UseEveryVerbStyleAndSite()
    {
        var steps = Enumerable.Range(1, 500).SelectMany(seed => new RandomApplication(seed).Create().Steps).ToList();
        var moved = steps.FindAll(step => step.InDo);

        Assert.Empty(Enum.GetValues<Verb>().Except(steps.Select(step => step.Verb)));
        Assert.Empty(Enum.GetValues<Style>().Except(moved.Select(step => step.Recipe.Style)));
        Assert.Empty(WiredSites.All.Concat(LambdaSites.All).Except(moved.Select(step => step.Recipe)));
        Assert.Contains(moved, step => step.IsUnique);
    }

    private static Task<Journal> RunAsync(Application application) => Runner.RunAsync(application, withDo: false);
}
