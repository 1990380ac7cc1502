using System.Collections.Concurrent;
using Microsoft.Extensions.Diagnostics.HealthChecks;
using WiredItems;

namespace Do.Tests.Model;

/// <summary>What happens to one item. It notes a fault if the item is stopped twice, or after something that it uses.</summary>
internal sealed class Life(Recipe recipe, Life[] uses, Journal journal) : ILife
{
    private int _stops;

    public Recipe Recipe => recipe;

    public Life[] Uses => uses;

    public bool IsStopped => Volatile.Read(ref _stops) > 0;

    /// <summary>Its counterpart in the model, if it has one.</summary>
    public Instance? Instance { get; init; }

    public static Life Of(Item item) => (Life)item.Life;

    /// <summary>This life and all that it was built on.</summary>
    public HashSet<Life> Closure()
    {
        HashSet<Life> closure = [this];
        var pending = new Stack<Life>([this]);
        while (pending.TryPop(out var life))
        {
            life.Uses.Where(closure.Add).ToList().ForEach(pending.Push);
        }

        return closure;
    }

    public ValueTask<HealthCheckResult> CheckHealthAsync(CancellationToken cancellationToken)
    {
        journal.Checked.Enqueue(this);
        return recipe.HookThrows ? throw new IOException("check") : new(HealthCheckResult.Healthy());
    }

    public void OnStopped()
    {
        if (Closure().FirstOrDefault(life => life.IsStopped) is { } early)
        {
            journal.Faults.Enqueue(early == this ? $"{this} was stopped twice." : $"Each of these uses the next, and the last was stopped first: {string.Join(' ', WayTo(early))}");
        }

        Interlocked.Increment(ref _stops);
        journal.Stopped.Enqueue(this);
        if (recipe.HookThrows)
        {
            throw new IOException("stop");
        }
    }

    public override string ToString() => $"({recipe})";

    private IEnumerable<Life> WayTo(Life used) => used == this ? [this] : uses.First(use => use.Closure().Contains(used)).WayTo(used).Prepend(this);
}

/// <summary>What the hooks of a run's items have seen. They cannot throw it, because the injector would catch that.</summary>
internal sealed class Journal
{
    public ConcurrentQueue<string> Faults { get; } = [];

    public ConcurrentQueue<Life> Stopped { get; } = [];

    public ConcurrentQueue<Life> Checked { get; } = [];

    public void AssertNoFaults() => Assert.True(Faults.IsEmpty, string.Join('\n', Faults));
}
