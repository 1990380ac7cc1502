using Microsoft.Extensions.DependencyInjection;

namespace Do.Benchmarks;

internal static class MicrosoftSetup
{
    /// <summary>By type, which the container compiles: its fastest way once it is warm.</summary>
    public static IServiceCollection Types(ServiceDescriptor[]? catalog = null) => Add(new ServiceCollection(), catalog ?? Catalog.Sixteen);

    public static IServiceCollection Add(IServiceCollection services, ServiceDescriptor[] catalog)
    {
        // A new descriptor for each, as AddScoped makes, so that timing a set-up counts it.
        Array.ForEach(catalog, entry => services.Add(new(entry.ServiceType, entry.ImplementationType!, entry.Lifetime)));
        return services;
    }

    /// <summary>By factory, which needs no reflection: its fastest way to start.</summary>
    public static IServiceCollection Factories() => new ServiceCollection()
        .AddSingleton(_ => new Settings())
        .AddSingleton(_ => new Clock())
        .AddSingleton(_ => new Cache())
        .AddSingleton(_ => new Mailer())
        .AddTransient(p => new Checkout(p.GetService<Basket>()!, p.GetService<Payment>()!))
        .AddTransient(p => new Basket(p.GetService<Prices>()!, p.GetService<Stock>()!))
        .AddTransient(p => new Payment(p.GetService<Gateway>()!, p.GetService<Fraud>()!))
        .AddTransient(p => new Prices(p.GetService<Taxes>()!, p.GetService<Settings>()!))
        .AddTransient(p => new Stock(p.GetService<Settings>()!))
        .AddTransient(p => new Gateway(p.GetService<Retries>()!, p.GetService<Settings>()!))
        .AddTransient(p => new Fraud(p.GetService<Clock>()!))
        .AddTransient(p => new Taxes(p.GetService<Settings>()!))
        .AddTransient(p => new Retries(p.GetService<Clock>()!))
        .AddScoped(p => new Handler(p.GetService<Repository>()!, p.GetService<Clock>()!))
        .AddScoped(p => new Repository(p.GetService<Connection>()!))
        .AddScoped(p => new Connection(p.GetService<Settings>()!));
}
