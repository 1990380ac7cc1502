using Autofac;
using Microsoft.Extensions.DependencyInjection;

namespace Do.Benchmarks;

/// <summary>A built singleton, by a string name. Simple Injector has no names.</summary>
public class NamedJob : Contenders
{
    private readonly ServiceProvider _provider = MicrosoftSetup.Types().AddKeyedSingleton<Settings>(PeerSetup.Name).BuildServiceProvider();
    private IContainer? _autofac;

    [GlobalSetup]
    public void Check()
    {
        Lambdas.Provide(PeerSetup.Name, _ => new Settings());
        GraceContainer.Configure(exports => exports.Export<Settings>().AsKeyed<Settings>(PeerSetup.Name).Lifestyle.Singleton());
        LightContainer.Register<Settings, Settings>(PeerSetup.Name, new LightInject.PerContainerLifetime());
        var builder = PeerSetup.Autofac();
        builder.Register(_ => new Settings()).Named<Settings>(PeerSetup.Name).SingleInstance();
        _autofac = builder.Build();
        Checks.Singleton(Microsoft, Do, Grace, PureDi, LightInject, Autofac);
    }

    [Benchmark(Baseline = true)]
    public Settings Microsoft() => (Settings)_provider.GetKeyedService(typeof(Settings), PeerSetup.Name)!;

    [Benchmark]
    public Settings Do() => Lambdas.Invoke<Settings>(PeerSetup.Name);

    [Benchmark]
    public Settings Grace() => (Settings)GraceContainer.Locate(typeof(Settings), withKey: PeerSetup.Name);

    [Benchmark]
    public Settings PureDi() => Composition.Resolve<Settings>(PeerSetup.Name);

    [Benchmark]
    public Settings LightInject() => (Settings)LightContainer.GetInstance(typeof(Settings), PeerSetup.Name);

    [Benchmark]
    public Settings Autofac() => _autofac!.ResolveNamed<Settings>(PeerSetup.Name);
}
