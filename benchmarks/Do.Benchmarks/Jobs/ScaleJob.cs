using Microsoft.Extensions.DependencyInjection;

namespace Do.Benchmarks;

/// <summary>How costs grow with the number of services, and with the number of key types that the process has seen.</summary>
public class ScaleJob
{
    private Injector _large = null!;
    private string _middle = "";

    [Params(100, 1_000, 10_000)]
    public int Services { get; set; }

    [GlobalSetup]
    public void Setup()
    {
        // These types get their ids first, so that the ones in use below are the highest in the process.
        ManyTypes.Add(Services, new Injector(), new ServiceCollection());
        _large = DoSetup.Lambdas();
        ManyTypes.Add(Services, _large, new ServiceCollection());
        var names = Catalog.Names("shard", Services);
        _middle = names[Services / 2];
        Array.ForEach(names, name => _large.Provide(name, _ => new Settings()));
        Checks.Singleton(ByType, ByName);
        Checks.Request(Request);
    }

    [Benchmark]
    public Settings ByType() => _large.Invoke<Settings>();

    [Benchmark]
    public Settings ByName() => _large.Invoke<Settings>(_middle);

    [Benchmark]
    public Handler Request()
    {
        using var scope = _large.CreateScope();
        return scope.Invoke<Handler>();
    }

    [Benchmark]
    public Checkout SmallInjector()
    {
        using var injector = DoSetup.Lambdas();
        return injector.Invoke<Checkout>();
    }
}
