using Autofac;
using Microsoft.Extensions.DependencyInjection;

namespace Do.Benchmarks;

/// <summary>A collection of four transients. Simple Injector's collections are lazy streams, which is another job.</summary>
public class CollectionJob
{
    private readonly Injector _injector = new();
    private readonly ServiceProvider _provider = MicrosoftSetup.Types(Catalog.Rules).BuildServiceProvider();
    private readonly Grace.DependencyInjection.DependencyInjectionContainer _grace = PeerSetup.Grace(Catalog.Rules);
    private readonly LightInject.ServiceContainer _light = PeerSetup.LightInject([.. Catalog.Rules.Where(entry => entry.ServiceType != typeof(IRule))]);
    private IContainer _autofac = null!;

    [GlobalSetup]
    public void Check()
    {
        _injector.Provide<Settings>();
        _injector.Provide<Clock>();
        _injector.ProvideTransient<IRule, AgeRule>(Key<IRule>.Unique());
        _injector.ProvideTransient<IRule, LimitRule>(Key<IRule>.Unique());
        _injector.ProvideTransient<IRule, RegionRule>(Key<IRule>.Unique());
        _injector.ProvideTransient<IRule, SeasonRule>(Key<IRule>.Unique());

        // LightInject tells the members of a collection apart by name.
        foreach (var rule in Catalog.Rules.Where(entry => entry.ServiceType == typeof(IRule)))
        {
            _light.Register(typeof(IRule), rule.ImplementationType, rule.ImplementationType!.Name);
        }

        var builder = PeerSetup.AutofacRequest();
        builder.Register<IRule>(c => new AgeRule(c.Resolve<Clock>()));
        builder.Register<IRule>(c => new LimitRule(c.Resolve<Settings>()));
        builder.Register<IRule>(c => new RegionRule(c.Resolve<Settings>()));
        builder.Register<IRule>(c => new SeasonRule(c.Resolve<Clock>()));
        _autofac = builder.Build();
        Checks.Same(Microsoft, Do, Grace, LightInject, Autofac);
    }

    [Benchmark(Baseline = true)]
    public object Microsoft() => (IEnumerable<IRule>)_provider.GetService(typeof(IEnumerable<IRule>))!;

    [Benchmark]
    public object Do() => _injector.InvokeAll<IRule>();

    [Benchmark]
    public object Grace() => (IRule[])_grace.Locate(typeof(IRule[]));

    [Benchmark]
    public object LightInject() => (IRule[])_light.GetInstance(typeof(IRule[]));

    [Benchmark]
    public object Autofac() => _autofac.Resolve<IRule[]>();
}
