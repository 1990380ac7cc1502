using System.Collections.Concurrent;
using Microsoft.Extensions.Diagnostics.HealthChecks;

namespace Do.Tests;

internal interface IClock;

internal sealed class Clock : IClock;

internal sealed class FakeClock : IClock;

internal sealed class Db;

internal sealed record Repo(Db Db);

internal sealed record Api(Repo Repo);

internal readonly record struct Port(int Number);

/// <summary>A service that holds whatever it is given. Tests tell them apart by name.</summary>
internal sealed class Box(params object[] items)
{
    public object[] Items { get; } = items;
}

/// <summary>What happened, in order.</summary>
internal sealed class Log : ConcurrentQueue<string>
{
    public override string ToString() => string.Join(", ", this);
}

internal sealed class Resource(Log log, string name, params object[] uses) : IDisposable
{
    public object[] Uses { get; } = uses;

    public void Dispose() => log.Enqueue(name);
}

internal sealed class OnDispose(Action action) : IDisposable
{
    public void Dispose() => action();
}

internal sealed class OnDisposeAsync(Func<Task> action) : IAsyncDisposable
{
    public ValueTask DisposeAsync() => new(action());
}

internal sealed class OnShutdown(Func<CancellationToken, Task> action) : IShutdowner
{
    public ValueTask ShutdownAsync(CancellationToken cancellationToken) => new(action(cancellationToken));
}

/// <summary>Has every way of being stopped, and logs each.</summary>
internal sealed class Everything(Log log) : IShutdowner, IAsyncDisposable, IDisposable
{
    public ValueTask ShutdownAsync(CancellationToken cancellationToken)
    {
        log.Enqueue("shutdown");
        return default;
    }

    public ValueTask DisposeAsync()
    {
        log.Enqueue("disposeAsync");
        return default;
    }

    public void Dispose() => log.Enqueue("dispose");
}

internal sealed class Checked(Func<CancellationToken, Task<HealthCheckResult>> check) : IHealthChecker, IClock
{
    public Checked(HealthStatus status = HealthStatus.Healthy, params object[] uses)
        : this(_ => Task.FromResult(new HealthCheckResult(status))) => Uses = uses;

    public object[] Uses { get; } = [];

    public ValueTask<HealthCheckResult> CheckHealthAsync(CancellationToken cancellationToken) => new(check(cancellationToken));
}
