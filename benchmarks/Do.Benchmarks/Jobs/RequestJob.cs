using Autofac;
using Microsoft.Extensions.DependencyInjection;

namespace Do.Benchmarks;

/// <summary>Open a scope, build two transients over two scoped services of which one is disposable, and close it.</summary>
public class RequestJob
{
    private readonly Injector _wired = RequestSetup.Wired();
    private readonly Injector _module = RequestSetup.InModule();
    private readonly Injector _lambdas = RequestSetup.Lambdas();
    private readonly Injector _opaque = RequestSetup.Opaque();
    private readonly IServiceScopeFactory _scopes = MicrosoftSetup.Types(Catalog.Request).BuildServiceProvider().GetRequiredService<IServiceScopeFactory>();
    private readonly Grace.DependencyInjection.DependencyInjectionContainer _grace = PeerSetup.Grace(Catalog.Request);
    private readonly SimpleInjector.Container _simple = PeerSetup.SimpleInjector(Catalog.Request);
    private readonly LightInject.ServiceContainer _light = PeerSetup.LightInject(Catalog.Request);
    private readonly IContainer _autofac = PeerSetup.AutofacRequest().Build();
    private readonly PureComposition _pure = new();
    private readonly Settings _settings = new();
    private readonly Clock _clock = new();

    [GlobalSetup]
    public void Check() =>
        Checks.Same(Microsoft, DoWired, DoInModule, DoInvokeAsync, DoLambdas, DoOpaque, HandWritten, Grace, PureDi, SimpleInjector, LightInject, Autofac);

    [Benchmark(Baseline = true)]
    public Controller Microsoft()
    {
        using var scope = _scopes.CreateScope();
        return (Controller)scope.ServiceProvider.GetService(typeof(Controller))!;
    }

    [Benchmark]
    public Controller DoWired()
    {
        using var scope = _wired.CreateScope();
        return scope.Invoke<Controller>();
    }

    [Benchmark]
    public Controller DoInModule()
    {
        using var scope = _module.CreateScope();
        return scope.Invoke<Controller>();
    }

    [Benchmark]
    public Controller DoInvokeAsync()
    {
        using var scope = _wired.CreateScope();
        var pending = scope.InvokeAsync<Controller>();
        return pending.IsCompletedSuccessfully ? pending.Result : pending.AsTask().GetAwaiter().GetResult();
    }

    [Benchmark]
    public Controller DoLambdas()
    {
        using var scope = _lambdas.CreateScope();
        return scope.Invoke<Controller>();
    }

    [Benchmark]
    public Controller DoOpaque()
    {
        using var scope = _opaque.CreateScope();
        return scope.Invoke<Controller>();
    }

    [Benchmark]
    public Controller HandWritten()
    {
        using var connection = new Connection(_settings);
        var repository = new Repository(connection);
        return new(new(repository, _clock), repository);
    }

    [Benchmark]
    public Controller Grace()
    {
        using var scope = _grace.BeginLifetimeScope();
        return (Controller)scope.Locate(typeof(Controller));
    }

    [Benchmark]
    public Controller PureDi()
    {
        using var scope = new PureComposition(_pure);
        return scope.Resolve<Controller>();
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
