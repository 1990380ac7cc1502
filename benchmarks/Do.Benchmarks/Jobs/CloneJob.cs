using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;

namespace Do.Benchmarks;

/// <summary>A test's set-up: copy 200 registrations, replace one, and invoke it.</summary>
public class CloneJob
{
    private readonly Injector _injector = DoSetup.Lambdas();
    private readonly IServiceCollection _services = MicrosoftSetup.Factories();
    private readonly Clock _fake = new();

    [GlobalSetup]
    public void Check()
    {
        ManyTypes.Add(200 - _services.Count, _injector, _services);
        Checks.Each([Microsoft, Do], invoke => invoke() == _fake, "the fake");
    }

    [Benchmark(Baseline = true)]
    public Clock Microsoft()
    {
        using var provider = new ServiceCollection().Add(_services).AddSingleton(_fake).BuildServiceProvider();
        return provider.GetService<Clock>()!;
    }

    [Benchmark]
    public Clock Do()
    {
        using var clone = _injector.Clone();
        clone.OverrideValue(_fake);
        return clone.Invoke<Clock>();
    }
}
