using Microsoft.Extensions.DependencyInjection;

namespace Do.Benchmarks;

/// <summary>The request of <see cref="RequestJob"/>, among many scoped registrations that it does not use.</summary>
public class ScopedCountJob
{
    private readonly Injector _injector = new();
    private IServiceScopeFactory _scopes = null!;

    [Params(30, 3_000)]
    public int Scoped { get; set; }

    [GlobalSetup]
    public void Check()
    {
        var names = Catalog.Names("shard", Scoped - 2);
        var services = MicrosoftSetup.Types(Catalog.Request);
        Array.ForEach(names, name => services.AddKeyedScoped<Connection>(name));
        _scopes = services.BuildServiceProvider().GetRequiredService<IServiceScopeFactory>();

        // The others are registered first and used first, so that the request's own services get the last of any slots.
        Array.ForEach(names, name => _injector.ProvideScoped<Connection>(name));
        RequestSetup.Wire(_injector);
        using (var scope = _injector.CreateScope())
        using (var hostScope = _scopes.CreateScope())
        {
            Array.ForEach(names, name => scope.Invoke<Connection>(name));
            Array.ForEach(names, name => hostScope.ServiceProvider.GetRequiredKeyedService<Connection>(name));
        }

        Checks.Same(Microsoft, Do);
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
}
