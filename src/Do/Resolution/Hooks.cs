using Microsoft.Extensions.Diagnostics.HealthChecks;

namespace Do;

[Flags]
internal enum HookKinds : byte
{
    None = 0,
    Health = 1,
    Shutdown = 2,
    DisposeAsync = 4,
    Dispose = 8,
}

/// <summary>One call into user code that stopping a service takes.</summary>
internal readonly record struct StopStep(Func<CancellationToken, ValueTask> Run, bool IsSynchronous = false)
{
    public void RunBlocking()
    {
        if (IsSynchronous)
        {
            Run(CancellationToken.None).AsTask().GetAwaiter().GetResult();
            return;
        }

        Tasks.Block(RunAsync(CancellationToken.None));
    }

    public Func<Task<bool>> RunAsync(CancellationToken token)
    {
        var run = Run;
        return async () =>
        {
            await run(token).ConfigureAwait(false);
            return true;
        };
    }
}

/// <summary>Tells which hooks an instance has, and which of them its owner must call.</summary>
internal static class Hooks
{
    /// <summary>The tree whose hooks are being run in this execution context.</summary>
    public static AsyncLocal<ScopeTree?> Running { get; } = new();

    /// <summary>Whether the caller is a hook of the scope's tree.</summary>
    public static bool IsCaller(Scope scope) => Running.Value == scope.Tree || scope.ClosingThread == Environment.CurrentManagedThreadId;

    public static bool Has(object instance) => instance is IDisposable or IAsyncDisposable or IShutdowner or IHealthChecker or IHealthCheck;

    /// <summary>The hooks of an instance that the scope is about to hold. An injector does not own itself, its parents or the host's services.</summary>
    public static HookKinds Of(object instance, Scope scope) =>
        (instance is Injector injector && scope.IsWithin(injector.Scope)) || scope.Tree.Host?.Made(instance, scope) == true
        ? HookKinds.None
        : (instance is IHealthChecker or IHealthCheck ? HookKinds.Health : 0)
            | (instance is IShutdowner ? HookKinds.Shutdown : 0)
            | (instance is IAsyncDisposable ? HookKinds.DisposeAsync : instance is IDisposable ? HookKinds.Dispose : 0);

    /// <summary>The instance's own hooks that stopping the node calls.</summary>
    public static HookKinds Due(Node node) => node.Binding.Definition.Options.Ownership switch
    {
        Ownership.Borrowed => HookKinds.None,
        Ownership.Default when node.Binding.IsValue => node.Owned & HookKinds.Shutdown,
        _ => node.Owned & ~HookKinds.Health,
    };

    /// <summary>The calls that stop the node, in order.</summary>
    public static List<StopStep> Steps(Node node)
    {
        var (instance, options, due) = (node.Value!, node.Binding.Definition.Options, Due(node));
        var steps = new List<StopStep>();
        if (options.Ownership != Ownership.Borrowed && node.Rare is not { IsSpent: true })
        {
            steps.AddRange(options.ShutdownHooks.Select(hook => new StopStep(token => hook(instance, token))));
        }

        if (due.HasFlag(HookKinds.Shutdown))
        {
            steps.Add(new(((IShutdowner)instance).ShutdownAsync));
        }

        if (due.HasFlag(HookKinds.DisposeAsync))
        {
            steps.Add(new(_ => ((IAsyncDisposable)instance).DisposeAsync()));
        }
        else if (due.HasFlag(HookKinds.Dispose))
        {
            steps.Add(new(
                _ =>
                {
                    ((IDisposable)instance).Dispose();
                    return default;
                },
                IsSynchronous: true));
        }

        if ((due & (HookKinds.Dispose | HookKinds.DisposeAsync)) != 0 && node.Scope.Rare?.Host is { } host)
        {
            var disposal = steps[^1];
            steps[^1] = disposal with { Run = token => host.Defer(node, disposal) ? default : disposal.Run(token) };
        }

        return steps;
    }

    /// <summary>Claims the right to stop a node, which is given once.</summary>
    public static bool TryBeginStop(Node node)
    {
        using (node.Scope.Gate.Enter())
        {
            if (node.State is not (NodeState.Live or NodeState.Parked or NodeState.Displaced) || node.Scope.IsClosingQuickly)
            {
                return false;
            }

            node.Become(NodeState.Stopping);
            return true;
        }
    }

    public static void EndStop(Node node)
    {
        TaskCompletionSource? signal;
        using (node.Scope.Gate.Enter())
        {
            signal = node.Finish(NodeState.Stopped);

            // A value stays on record as its instance's owner, because it is handed out again but not stopped again.
            if (node.Scope.State == ScopeState.Open && !node.Binding.IsValue)
            {
                // It stays listed for a while, and through these would keep ever older dead nodes alive.
                node.Dependencies.Clear();
                node.Rare?.Holder = null;
                node.Scope.Died(node);
            }
        }

        signal?.SetResult();
    }
}
