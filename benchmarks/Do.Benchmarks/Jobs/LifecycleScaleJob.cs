using Microsoft.Extensions.DependencyInjection;

namespace Do.Benchmarks;

/// <summary>Register many disposable singletons, build them, override what they all depend on, and dispose.</summary>
public class LifecycleScaleJob
{
    private string[] _names = [];

    [Params(1_000, 10_000)]
    public int Services { get; set; }

    [GlobalSetup]
    public void Check()
    {
        _names = Catalog.Names("shard", Services);
        Checks.Each(
            [Microsoft, Do],
            invoke => invoke().Distinct().Count(connection => connection.Disposals == 1) == Services,
            "a connection for each name, disposed once");
    }

    /// <summary>Has no overrides, and so does less.</summary>
    [Benchmark(Baseline = true)]
    public IReadOnlyList<Connection> Microsoft()
    {
        var services = new ServiceCollection().AddSingleton<Settings>();
        Array.ForEach(_names, name => services.AddKeyedSingleton<Connection>(name));
        using var provider = services.BuildServiceProvider();
        return Array.ConvertAll(_names, provider.GetRequiredKeyedService<Connection>);
    }

    [Benchmark]
    public IReadOnlyList<Connection> Do()
    {
        using var injector = new Injector();
        injector.Provide<Settings>();
        Array.ForEach(_names, name => injector.Provide<Connection>(name));
        var connections = injector.InvokeAll<Connection>();
        injector.OverrideValue(new Settings());
        return connections;
    }
}
