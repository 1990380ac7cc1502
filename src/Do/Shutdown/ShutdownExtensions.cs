namespace Do;

/// <summary>Stops services, each before its dependencies.</summary>
public static class ShutdownExtensions
{
    /// <summary>Does what <see cref="ShutdownAsync(Injector, CancellationToken)"/> does, and blocks until it is done.</summary>
    public static ShutdownReport Shutdown(this Injector injector)
    {
        ArgumentNullException.ThrowIfNull(injector);
        return CloseAsync(injector, Trail.Asker(injector), CancellationToken.None).GetAwaiter().GetResult();
    }

    /// <summary>
    /// Stops the open scopes, then the services, each before its dependencies. One that throws or overruns its timeout is reported, and the
    /// rest still stop. Concurrent and repeated calls share one shutdown.
    /// </summary>
    /// <param name="injector">The injector or scope to shut down.</param>
    /// <param name="cancellationToken">When it fires, the remaining services are still asked to stop, but hardly waited for.</param>
    public static Task<ShutdownReport> ShutdownAsync(this Injector injector, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(injector);
        return CloseAsync(injector, Trail.AsyncAsker(injector), cancellationToken);
    }

    /// <summary>Stops one service and everything built on it. They are rebuilt on next use.</summary>
    /// <exception cref="ServiceNotFoundException">The key is not registered.</exception>
    public static Task<ShutdownReport> ShutdownAsync<T>(this Injector injector, CancellationToken cancellationToken = default)
        where T : notnull => injector.ShutdownAsync<T>(key: default, cancellationToken);

    /// <inheritdoc cref="ShutdownAsync{T}(Injector, CancellationToken)"/>
    public static Task<ShutdownReport> ShutdownAsync<T>(this Injector injector, NamedKey<T> key, CancellationToken cancellationToken = default)
        where T : notnull
    {
        ArgumentNullException.ThrowIfNull(injector);
        return PartialShutdown.RunAsync(injector, key.Untyped, cancellationToken);
    }

    /// <summary>Waits for SIGINT, SIGTERM or SIGQUIT, then shuts down. Another signal, unless it comes right after the first, ends the process.</summary>
    /// <param name="injector">The injector to shut down.</param>
    /// <param name="cancellationToken">Has the effect of a signal. It does not shorten the shutdown.</param>
    public static async Task<ShutdownReport> ShutdownOnSignalsAsync(this Injector injector, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(injector);
        using var signals = new Signals(injector.Scope.Tree.Options.TimeProvider, cancellationToken, injector.Scope.Stopping);
        await signals.Received.ConfigureAwait(false);
        return await injector.ShutdownAsync(CancellationToken.None).ConfigureAwait(false);
    }

    /// <summary>Returns the instances in use that are a <typeparamref name="T"/>, in shutdown order. It builds nothing.</summary>
    public static IReadOnlyList<T> GetBuilt<T>(this Injector injector)
        where T : notnull
    {
        ArgumentNullException.ThrowIfNull(injector);
        var nodes = new List<Node>();
        foreach (var scope in injector.Scope.FromRoot().Reverse().Where(scope => scope.State != ScopeState.Closed))
        {
            // A clone holds its values only once they are listed.
            _ = scope.Registry?.All;
            nodes.AddRange(ShutdownOrder.Of(scope).Where(node => node.IsCurrent && node.Value is T));
        }

        // An instance under several keys stops at the turn of the last, which is its owner.
        return [.. Enumerable.Reverse(nodes).Select(node => node.Value!).Distinct(ReferenceEqualityComparer.Instance).Reverse().Cast<T>()];
    }

    private static Task<ShutdownReport> CloseAsync(Injector injector, Step? caller, CancellationToken token) =>
        new Teardown(injector, caller, TeardownMode.Guarded).CloseAsync(Disposal.Target(injector.Scope), token);
}
