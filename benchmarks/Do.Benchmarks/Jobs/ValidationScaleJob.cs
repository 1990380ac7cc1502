namespace Do.Benchmarks;

/// <summary>Validate services that each miss another name, while as many names are registered that the errors could suggest.</summary>
public class ValidationScaleJob
{
    private readonly Injector _injector = new();

    [Params(100, 1_000)]
    public int Missing { get; set; }

    [GlobalSetup]
    public void Check()
    {
        Array.ForEach(Catalog.Names("shard", Missing), name => _injector.Provide<Settings>(name));
        Array.ForEach(Catalog.Names("shrad", Missing), name => _injector.Provide(name, i => new Stock(i.Invoke<Settings>(name))));
        Checks.Each([Do], invoke => invoke().Problems.OfType<ServiceNotFoundException>().Count() == Missing, "a problem for each missing name");
    }

    [Benchmark]
    public ValidationReport Do() => _injector.ValidateAsync().GetAwaiter().GetResult();
}
