using Autofac;
using Microsoft.Extensions.DependencyInjection;

namespace Do.Benchmarks;

/// <summary>The request of <see cref="RequestJob"/>, with a decorator around one scoped service.</summary>
public class DecoratorJob
{
    private readonly Injector _injector = RequestSetup.Wired();
    private readonly IServiceScopeFactory _scopes = MicrosoftSetup.Types(Catalog.Decorated).BuildServiceProvider().GetRequiredService<IServiceScopeFactory>();
    private readonly Grace.DependencyInjection.DependencyInjectionContainer _grace = PeerSetup.Grace(Catalog.Decorated);
    private readonly SimpleInjector.Container _simple = PeerSetup.SimpleInjector(Catalog.Decorated);
    private readonly LightInject.ServiceContainer _light = PeerSetup.LightInject(Catalog.Decorated);
    private IContainer _autofac = null!;

    [GlobalSetup]
    public void Check()
    {
        _injector.Decorate<IRepository>((i, inner) => new TimedRepository(inner, i.Invoke<Clock>()));
        var builder = PeerSetup.AutofacRequest();
        builder.RegisterDecorator<IRepository>((c, _, inner) => new TimedRepository(inner, c.Resolve<Clock>()));
        _autofac = builder.Build();
        Checks.Same(Microsoft, Do, Grace, SimpleInjector, LightInject, Autofac);
    }

    [Benchmark(Baseline = true)]
    public Controller Microsoft()
    {
        using var scope = _scopes.CreateScope();
        return (Controller)scope.ServiceProvider.GetService(typeof(Controller))!;
    }

    [Benchmark]
    public Controller Do()
    {
        using var scope = _injector.CreateScope();
        return scope.Invoke<Controller>();
    }

    [Benchmark]
    public Controller Grace()
    {
        using var scope = _grace.BeginLifetimeScope();
        return (Controller)scope.Locate(typeof(Controller));
    }

    [Benchmark]
    public Controller SimpleInjector()
    {
        using var scope = new SimpleInjector.Scope(_simple);
        return scope.GetInstance<Controller>();
    }

    [Benchmark]
    public Controller LightInject()
    {
        using var scope = _light.BeginScope();
        return (Controller)scope.GetInstance(typeof(Controller));
    }

    [Benchmark]
    public Controller Autofac()
    {
        using var scope = _autofac.BeginLifetimeScope();
        return scope.Resolve<Controller>();
    }
}
