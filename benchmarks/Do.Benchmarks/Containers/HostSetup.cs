using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace Do.Benchmarks;

/// <summary>One application, twice: all in Microsoft's container, and with sixteen scoped services moved into Do.</summary>
internal static class HostSetup
{
    public static readonly Type[] Shop = [typeof(OrdersApi), typeof(OrderService), typeof(OrderStore), typeof(UnitOfWork)];

    public static readonly Type[] Stages =
    [
        typeof(Fulfilment), typeof(Billing), typeof(Shipping), typeof(Invoicing), typeof(Charging), typeof(Packing),
        typeof(Routing), typeof(Numbering), typeof(Taxing), typeof(Screening), typeof(Weighing), typeof(Labelling),
    ];

    public static void WithoutDo(IServiceCollection services)
    {
        AddHostsOwn(services);
        Array.ForEach([.. Shop, .. Stages], type => services.AddScoped(type));
    }

    public static void WithDo(IServiceCollection services)
    {
        AddHostsOwn(services);
        services.AddDo(injector =>
        {
            injector.ProvideScoped<OrdersApi>();
            injector.ProvideScoped<OrderService>();
            injector.ProvideScoped<OrderStore>();
            injector.ProvideScoped<UnitOfWork>();
            injector.ProvideScoped<Fulfilment>();
            injector.ProvideScoped<Billing>();
            injector.ProvideScoped<Shipping>();
            injector.ProvideScoped<Invoicing>();
            injector.ProvideScoped<Charging>();
            injector.ProvideScoped<Packing>();
            injector.ProvideScoped<Routing>();
            injector.ProvideScoped<Numbering>();
            injector.ProvideScoped<Taxing>();
            injector.ProvideScoped<Screening>();
            injector.ProvideScoped<Weighing>();
            injector.ProvideScoped<Labelling>();
        });
    }

    public static IServiceScopeFactory Start(Action<IServiceCollection> register)
    {
        var builder = Host.CreateEmptyApplicationBuilder(null);
        register(builder.Services);
        var host = builder.Build();
        host.Start();
        return host.Services.GetRequiredService<IServiceScopeFactory>();
    }

    private static void AddHostsOwn(IServiceCollection services) =>
        MicrosoftSetup.Add(services, Catalog.Request).AddScoped<ShopContext>().AddSingleton<IHostLifetime, NoSignals>();

    /// <summary>The usual lifetime would swallow Ctrl+C.</summary>
    private sealed class NoSignals : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
