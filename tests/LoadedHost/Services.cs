using System.Collections.Concurrent;
using Do;
using Microsoft.Extensions.Diagnostics.HealthChecks;

namespace LoadedHost;

/// <summary>The host's scoped service.</summary>
internal sealed class Context : IDisposable
{
    public bool IsDisposed { get; private set; }

    public void Dispose() => IsDisposed = true;
}

internal sealed record Session(Context Context);

/// <summary>Commits a request's orders in its hook, so an order is lost if that comes after a disposal or not at all.</summary>
internal sealed class Unit(Session session, Outbox outbox) : IShutdowner, IDisposable
{
    private readonly List<int> _orders = [];

    public int Add(int order)
    {
        _orders.Add(order);
        return order;
    }

    public async ValueTask ShutdownAsync(CancellationToken cancellationToken)
    {
        await Task.Yield();
        ObjectDisposedException.ThrowIf(session.Context.IsDisposed, session.Context);
        _orders.ForEach(outbox.Add);
    }

    public void Dispose() => _orders.Clear();
}

/// <summary>Keeps every order in memory until shutdown, and then saves them through a scope.</summary>
internal sealed class Outbox(Injector injector) : IShutdowner, IHealthChecker
{
    private readonly ConcurrentQueue<int> _orders = [];

    public void Add(int order) => _orders.Enqueue(order);

    public ValueTask<HealthCheckResult> CheckHealthAsync(CancellationToken cancellationToken) => new(HealthCheckResult.Healthy());

    public async ValueTask ShutdownAsync(CancellationToken cancellationToken)
    {
        await using var scope = injector.CreateScope();
        (await scope.InvokeAsync<JournalWriter>(cancellationToken)).Write(_orders);
    }
}

internal sealed class JournalWriter(Journal journal, Session session)
{
    public void Write(IEnumerable<int> orders)
    {
        ObjectDisposedException.ThrowIf(session.Context.IsDisposed, session.Context);
        foreach (var order in orders)
        {
            journal.File.WriteLine(order);
        }
    }
}

internal sealed class Journal(IConfiguration configuration) : IDisposable
{
    public StreamWriter File { get; } = new(configuration["Journal"]!);

    public void Dispose() => File.Dispose();
}
