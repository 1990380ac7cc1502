using Autofac;
using Microsoft.Extensions.DependencyInjection;

namespace Do.Benchmarks;

/// <summary>A built singleton, by a string name. Simple Injector has no names.</summary>
public class NamedJob : Contenders
{
    // One call is too short to time.
    private const int Calls = 100;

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

    [Benchmark(Baseline = true, OperationsPerInvoke = Calls)]
    public Settings Microsoft()
    {
        Settings last = null!;
        for (var i = 0; i < Calls; i++)
        {
            GC.KeepAlive(last = (Settings)_provider.GetKeyedService(typeof(Settings), PeerSetup.Name)!);
        }

        return last;
    }

    [Benchmark(OperationsPerInvoke = Calls)]
    public Settings Do()
    {
        Settings last = null!;
        for (var i = 0; i < Calls; i++)
        {
            GC.KeepAlive(last = Lambdas.Invoke<Settings>(PeerSetup.Name));
        }

        return last;
    }

    [Benchmark(OperationsPerInvoke = Calls)]
    public Settings Grace()
    {
        Settings last = null!;
        for (var i = 0; i < Calls; i++)
        {
            GC.KeepAlive(last = (Settings)GraceContainer.Locate(typeof(Settings), withKey: PeerSetup.Name));
        }

        return last;
    }

    [Benchmark(OperationsPerInvoke = Calls)]
    public Settings PureDi()
    {
        Settings last = null!;
        for (var i = 0; i < Calls; i++)
        {
            GC.KeepAlive(last = Composition.Resolve<Settings>(PeerSetup.Name));
        }

        return last;
    }

    [Benchmark(OperationsPerInvoke = Calls)]
    public Settings LightInject()
    {
        Settings last = null!;
        for (var i = 0; i < Calls; i++)
        {
            GC.KeepAlive(last = (Settings)LightContainer.GetInstance(typeof(Settings), PeerSetup.Name));
        }

        return last;
    }

    [Benchmark(OperationsPerInvoke = Calls)]
    public Settings Autofac()
    {
        Settings last = null!;
        for (var i = 0; i < Calls; i++)
        {
            GC.KeepAlive(last = _autofac!.ResolveNamed<Settings>(PeerSetup.Name));
        }

        return last;
    }
}
