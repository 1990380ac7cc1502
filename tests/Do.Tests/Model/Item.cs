using System.Collections.Concurrent;
using Microsoft.Extensions.Diagnostics.HealthChecks;

namespace Do.Tests.Model;

/// <summary>The service of the random tests. It notes a fault if it is stopped twice, or after something that it uses.</summary>
internal sealed class Item(int key, Recipe recipe, Item[] uses, ConcurrentQueue<string> faults) : IDisposable, IHealthChecker
{
    private int _stops;

    public int Key { get; } = key;

    public Recipe Recipe { get; } = recipe;

    public Item[] Uses { get; } = uses;

    public bool IsStopped => Volatile.Read(ref _stops) > 0;

    public bool IsTransient => Recipe.Lifetime == Lifetime.Transient;

    /// <summary>This item and all that it was built on.</summary>
    public HashSet<Item> Closure()
    {
        HashSet<Item> closure = [this];
        var pending = new Stack<Item>([this]);
        while (pending.TryPop(out var item))
        {
            item.Uses.Where(closure.Add).ToList().ForEach(pending.Push);
        }

        return closure;
    }

    public ValueTask<HealthCheckResult> CheckHealthAsync(CancellationToken cancellationToken) =>
        Recipe.HookThrows ? throw new IOException("check") : new(HealthCheckResult.Healthy());

    public void Dispose()
    {
        if (Closure().FirstOrDefault(item => item.IsStopped) is { } early)
        {
            faults.Enqueue(early == this ? $"{this} was stopped twice." : $"{this} was stopped after {early}, which it uses.");
        }

        Interlocked.Increment(ref _stops);
        if (Recipe.HookThrows)
        {
            throw new IOException("stop");
        }
    }

    public override string ToString() => $"{Key} ({Recipe})";
}
