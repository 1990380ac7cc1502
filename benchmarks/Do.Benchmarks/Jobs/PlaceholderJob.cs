using Microsoft.Extensions.DependencyInjection;

namespace Do.Benchmarks;

/// <summary>A scope is given a value and builds three scoped services. The other containers pass the value in a scoped holder.</summary>
public class PlaceholderJob
{
    private readonly Injector _injector = RequestSetup.Wired();
    private readonly IServiceScopeFactory _scopes = MicrosoftSetup.Types(Catalog.Held).BuildServiceProvider().GetRequiredService<IServiceScopeFactory>();
    private readonly Grace.DependencyInjection.DependencyInjectionContainer _grace = PeerSetup.Grace(Catalog.Held);
    private readonly SimpleInjector.Container _simple = PeerSetup.SimpleInjector(Catalog.Held);
    private readonly LightInject.ServiceContainer _light = PeerSetup.LightInject(Catalog.Held);
    private readonly Tenant _tenant = new();

    [GlobalSetup]
    public void Check()
    {
        _injector.ProvidePlaceholder<Tenant>();
        _injector.ProvideScoped<Visit>();
        Checks.Same(Microsoft, Do, Grace, SimpleInjector, LightInject);
    }

    [Benchmark(Baseline = true)]
    public Visit Microsoft()
    {
        using var scope = _scopes.CreateScope();
        ((TenantHolder)scope.ServiceProvider.GetService(typeof(TenantHolder))!).Tenant = _tenant;
        return (Visit)scope.ServiceProvider.GetService(typeof(Visit))!;
    }

    [Benchmark]
    public Visit Do()
    {
        using var scope = _injector.CreateScope();
        scope.ProvideValue(_tenant);
        return scope.Invoke<Visit>();
    }

    [Benchmark]
    public Visit Grace()
    {
        using var scope = _grace.BeginLifetimeScope();
        ((TenantHolder)scope.Locate(typeof(TenantHolder))).Tenant = _tenant;
        return (Visit)scope.Locate(typeof(Visit));
    }

    [Benchmark]
    public Visit SimpleInjector()
    {
        using var scope = new SimpleInjector.Scope(_simple);
        scope.GetInstance<TenantHolder>().Tenant = _tenant;
        return scope.GetInstance<Visit>();
    }

    [Benchmark]
    public Visit LightInject()
    {
        using var scope = _light.BeginScope();
        ((TenantHolder)scope.GetInstance(typeof(TenantHolder))).Tenant = _tenant;
        return (Visit)scope.GetInstance(typeof(Visit));
    }
}
