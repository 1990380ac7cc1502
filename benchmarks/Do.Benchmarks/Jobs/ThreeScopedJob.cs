using Autofac;
using Microsoft.Extensions.DependencyInjection;

namespace Do.Benchmarks;

/// <summary>Open a scope, build three scoped services of which one is disposable, and close it.</summary>
public class ThreeScopedJob : Contenders
{
    private IServiceScopeFactory? _scopes;

    [GlobalSetup]
    public void Check()
    {
        _scopes = Provider.GetRequiredService<IServiceScopeFactory>();
        Checks.Request(Microsoft, DoLambdas, DoOpaque, DoWired, HandWritten, Grace, PureDi, SimpleInjector, LightInject, Autofac);
    }

    [Benchmark(Baseline = true)]
    public Handler Microsoft()
    {
        using var scope = _scopes!.CreateScope();
        return (Handler)scope.ServiceProvider.GetService(typeof(Handler))!;
    }

    [Benchmark]
    public Handler DoLambdas()
    {
        using var scope = Lambdas.CreateScope();
        return scope.Invoke<Handler>();
    }

    [Benchmark]
    public Handler DoOpaque()
    {
        using var scope = Opaque.CreateScope();
        return scope.Invoke<Handler>();
    }

    [Benchmark]
    public Handler DoWired()
    {
        using var scope = Wired.CreateScope();
        return scope.Invoke<Handler>();
    }

    [Benchmark]
    public Handler HandWritten()
    {
        using var connection = new Connection(Settings);
        return new(new(connection), Clock);
    }

    [Benchmark]
    public Handler Grace()
    {
        using var scope = GraceContainer.BeginLifetimeScope();
        return (Handler)scope.Locate(typeof(Handler));
    }

    [Benchmark]
    public Handler PureDi()
    {
        using var scope = new PureComposition(Composition);
        return scope.Resolve<Handler>();
    }

    [Benchmark]
    public Handler SimpleInjector()
    {
        using var scope = new SimpleInjector.Scope(SimpleContainer);
        return scope.GetInstance<Handler>();
    }

    [Benchmark]
    public Handler LightInject()
    {
        using var scope = LightContainer.BeginScope();
        return (Handler)scope.GetInstance(typeof(Handler));
    }

    [Benchmark]
    public Handler Autofac()
    {
        using var scope = AutofacContainer.BeginLifetimeScope();
        return scope.Resolve<Handler>();
    }
}
