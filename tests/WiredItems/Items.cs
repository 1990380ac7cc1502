using Do;
using Microsoft.Extensions.Diagnostics.HealthChecks;

namespace WiredItems;

/// <summary>The second type that a key can have.</summary>
public interface IItem;

/// <summary>What a test knows of one item. It gets the item's hooks.</summary>
public interface ILife : IHealthChecker
{
    void OnStopped();
}

/// <summary>Hears from each constructor, and may throw there.</summary>
public interface IMaker
{
    ILife Make(object?[] inputs);
}

/// <summary>The service of the random tests, with nothing to check or stop.</summary>
public class Item(IMaker maker, params object?[] inputs) : IItem
{
    public ILife Life { get; } = maker.Make(inputs);
}

public class HookedItem(IMaker maker, params object?[] inputs) : Item(maker, inputs), IDisposable, IHealthChecker
{
    public ValueTask<HealthCheckResult> CheckHealthAsync(CancellationToken cancellationToken) => Life.CheckHealthAsync(cancellationToken);

    public void Dispose()
    {
        GC.SuppressFinalize(this);
        Life.OnStopped();
    }
}
