using Autofac;
using Microsoft.Extensions.DependencyInjection;

namespace Do.Benchmarks;

/// <summary>Register sixteen services, build the graph of transients once, and dispose.</summary>
public class SetupJob
{
    [GlobalSetup]
    public void Check() => Checks.Each(
        [MicrosoftTypes, MicrosoftFactories, DoLambdas, DoWired, Grace, PureDi, SimpleInjector, LightInject, Autofac],
        build => Checks.Parts(build()).Distinct(ReferenceEqualityComparer.Instance).Count() == 11,
        "nine objects over two shared ones");

    [Benchmark(Baseline = true)]
    public Checkout MicrosoftTypes()
    {
        using var provider = MicrosoftSetup.Types().BuildServiceProvider();
        return provider.GetService<Checkout>()!;
    }

    [Benchmark]
    public Checkout MicrosoftFactories()
    {
        using var provider = MicrosoftSetup.Factories().BuildServiceProvider();
        return provider.GetService<Checkout>()!;
    }

    [Benchmark]
    public Checkout DoLambdas()
    {
        using var injector = DoSetup.Lambdas();
        return injector.Invoke<Checkout>();
    }

    [Benchmark]
    public Checkout DoWired()
    {
        using var injector = DoSetup.Wired();
        return injector.Invoke<Checkout>();
    }

    [Benchmark]
    public Checkout Grace()
    {
        using var container = PeerSetup.Grace(Catalog.Sixteen);
        return container.Locate<Checkout>();
    }

    [Benchmark]
    public Checkout PureDi()
    {
        using var composition = new PureComposition();
        return composition.Resolve<Checkout>();
    }

    [Benchmark]
    public Checkout SimpleInjector()
    {
        using var container = PeerSetup.SimpleInjector(Catalog.Sixteen);
        return container.GetInstance<Checkout>();
    }

    [Benchmark]
    public Checkout LightInject()
    {
        using var container = PeerSetup.LightInject(Catalog.Sixteen);
        return (Checkout)container.GetInstance(typeof(Checkout));
    }

    [Benchmark]
    public Checkout Autofac()
    {
        using var container = PeerSetup.Autofac().Build();
        return container.Resolve<Checkout>();
    }
}
