using Do;
using Microsoft.AspNetCore.Components;
using Microsoft.Extensions.Diagnostics.HealthChecks;

namespace BlazorConsumer;

/// <summary>The host's singleton, which therefore gets the root injector.</summary>
internal sealed record Shell(Injector Root);

internal sealed class Theme;

internal sealed record Toasts(Theme Theme, NavigationManager Navigation);

internal sealed record Draft(Store Store);

// Each of these really yields. On one thread, code that blocked for one would never see it end.
internal sealed class Store : IHealthChecker, IAsyncDisposable
{
    public List<string> Stops { get; } = [];

    public static async Task<Store> OpenAsync(CancellationToken cancellationToken)
    {
        await Task.Delay(1, cancellationToken);
        return new();
    }

    public async ValueTask<HealthCheckResult> CheckHealthAsync(CancellationToken cancellationToken)
    {
        await Task.Delay(1, cancellationToken);
        return HealthCheckResult.Degraded("nearly full");
    }

    public async ValueTask DisposeAsync()
    {
        await Task.Delay(1);
        Stops.Add("store");
    }
}

internal sealed record Cart(Store Store) : IShutdowner
{
    public async ValueTask ShutdownAsync(CancellationToken cancellationToken)
    {
        await Task.Delay(1, cancellationToken);
        Store.Stops.Add("cart");
    }
}
