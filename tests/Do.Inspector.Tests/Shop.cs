using Microsoft.Extensions.Diagnostics.HealthChecks;
using Microsoft.Extensions.Time.Testing;

namespace Do.Inspector.Tests;

/// <summary>A small application with every kind of health, built on a fake clock.</summary>
internal static class Shop
{
    public static Injector Build()
    {
        var clock = new FakeTimeProvider();
        var injector = new Injector(new() { TimeProvider = clock });
        T Takes<T>(int milliseconds, params object[] _)
            where T : new()
        {
            clock.Advance(TimeSpan.FromMilliseconds(milliseconds));
            return new();
        }

        injector.ProvideValue(new Settings());
        injector.Use("storage", module =>
        {
            module.Provide<Db>("primary", i => Takes<Db>(120, i.Invoke<Settings>())).Reports(HealthStatus.Healthy);
            module.Provide<Db>("replica", i => Takes<Db>(85, i.Invoke<Settings>())).Reports(HealthStatus.Unhealthy, "The connection was refused.");
            module.Provide(i => Takes<Cache>(30, i.Invoke<Settings>())).Reports(HealthStatus.Healthy);
        });
        injector.Provide(i => Takes<OrderStore>(8, i.Invoke<Db>("primary"), i.Invoke<Db>("replica"))).Tag("ready")
            .Reports(HealthStatus.Degraded, "Reads have fallen back to the primary.");
        injector.Provide(i => Takes<Catalog>(45, i.Invoke<Db>("primary"), i.Invoke<Cache>()));
        injector.Provide(i => Takes<Payments>(60, i.Invoke<Settings>())).Reports(HealthStatus.Healthy).WithShutdown((_, _) => default);
        injector.Provide(i => Takes<Checkout>(4, i.Invoke<OrderStore>(), i.Invoke<Payments>()));
        injector.Provide(i => Takes<OrdersApi>(2, i.Invoke<Checkout>(), i.Invoke<OrderStore>(), i.Invoke<Catalog>()));
        injector.ProvideScoped(i => Takes<Basket>(1, i.Invoke<Catalog>()));
        injector.Invoke<OrdersApi>();
        return injector;
    }

    public static Registration<T> Reports<T>(this Registration<T> registration, HealthStatus status, string? description = null)
        where T : notnull => registration.WithHealthCheck((_, _) => new(new HealthCheckResult(status, description)));
}

internal sealed class Settings;

internal sealed class Db;

internal sealed class Cache;

internal sealed class OrderStore;

internal sealed class Catalog;

internal sealed class Payments;

internal sealed class Checkout;

internal sealed class OrdersApi;

internal sealed class Basket;
