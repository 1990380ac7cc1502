using System.Runtime.CompilerServices;
using System.Runtime.ExceptionServices;

namespace Do;

/// <summary>Runs the provider of a claimed node, and ends the node whatever happens.</summary>
internal static class Builder
{
    /// <param name="node">The claimed node.</param>
    /// <param name="trail">This thread's trail.</param>
    /// <param name="plan">What to run on the scope's own injector, or null to run the definition on a view.</param>
    public static object Run(Node node, Trail trail, Plan? plan = null)
    {
        var depth = trail.Depth;
        var tracking = plan is null ? Tracking.Start(node, trail) : null;
        object? instance = null;
        Exception? failure = null;
        trail.Push(depth, node);
        try
        {
            if (depth > 4 && !RuntimeHelpers.TryEnsureSufficientExecutionStack())
            {
                throw BuildErrors.TooDeep(node);
            }

            instance = (plan is null ? node.Binding.Definition.Build(ViewOf(node), node.Binding) : plan.Run(node))
                ?? throw BuildErrors.Null(node);
        }

        // A filter, because a catch that rethrew at every level of a deep chain would overflow the stack by itself.
        catch (Exception error) when (BuildErrors.NeedsWrapping(failure = error))
        {
            throw failure = BuildErrors.Wrap(node, error);
        }
        finally
        {
            trail.Pop(depth);
            if (instance is null)
            {
                Fail(node, failure!, tracking);
            }
        }

        if (tracking is null)
        {
            Builds.Publish(node, instance);
            return instance;
        }

        if (depth == 0)
        {
            trail.AllowShortcuts();
        }

        return Succeed(node, instance, tracking);
    }

    /// <summary>Runs the provider away from the caller, whose token ends only the wait.</summary>
    public static async Task<object> RunAsync(Node node, CancellationToken token)
    {
        // One that has worked before finds its async singletons built, and is not worth a thread.
        if (!node.IsAsync && !node.IsLearning && !node.Scope.Tree.HasChanges && !token.CanBeCanceled)
        {
            return Run(node, Trail.Current);
        }

        var build = node.IsAsync ? Task.Run(() => RunProviderAsync(node), CancellationToken.None) : Offload.Run(() => Task.FromResult(RunOrFail(node)));
        if (await build.EndsBeforeAsync(token).ConfigureAwait(false))
        {
            return (await build.ConfigureAwait(false)).Get();
        }

        if (node.IsUnlisted)
        {
            StopUnclaimedAsync(node, build).Forget();
        }

        throw new OperationCanceledException(token);
    }

    // The transient was to be the caller's, who will now never see it.
    private static async Task StopUnclaimedAsync(Node node, Task<Outcome> build)
    {
        if ((await build.ConfigureAwait(false)).Instance is { } instance)
        {
            Orphans.Stop(Builds.Adopt(node.Scope, node.Binding, holder: null, instance));
        }
    }

    private static Outcome RunOrFail(Node node)
    {
        try
        {
            return new(Run(node, Trail.Current), null);
        }
        catch (Exception error)
        {
            return new(null, error);
        }
    }

    private static async Task<Outcome> RunProviderAsync(Node node)
    {
        var tracking = new Tracking(node, flows: true);
        try
        {
            var instance = await Begin(node).ConfigureAwait(false) ?? throw BuildErrors.Null(node);
            return new(Succeed(node, instance, tracking), null);
        }
        catch (Exception error)
        {
            // A node that has ended was published too late, and that error needs no more handling.
            var failure = BuildErrors.NeedsWrapping(error) ? BuildErrors.Wrap(node, error) : error;
            if (node.IsBuilding)
            {
                Fail(node, failure, tracking);
            }

            return new(null, failure);
        }
    }

    private static Task<object?> Begin(Node node)
    {
        var trail = Trail.Current;
        var depth = trail.Depth;
        trail.Push(depth, node);
        try
        {
            return node.Binding.Definition.BuildAsync(ViewOf(node), node.Binding, node.Scope.Stopping);
        }
        finally
        {
            trail.Pop(depth);
        }
    }

    private static Injector ViewOf(Node node) => new(node, BindingTable.None);

    private static object Succeed(Node node, object instance, Tracking tracking)
    {
        tracking.Flow.Dispose();
        try
        {
            Builds.Publish(node, instance);
        }
        finally
        {
            tracking.Watch.End(node, null);
        }

        return instance;
    }

    private static void Fail(Node node, Exception failure, Tracking? tracking)
    {
        tracking?.Flow.Dispose();
        Builds.Fail(node, failure);
        tracking?.Watch.End(node, failure);
    }

    // On the heap, because most builds have none and every level of a deep chain would have room for it on the stack.
    private sealed class Tracking(Node node, bool flows)
    {
        public readonly BuildWatch Watch = BuildWatch.Start(node);
        public readonly Trail.Flowing Flow = flows ? Trail.Flow(node) : default;

        // An inert provider starts no work that would need to know of it.
        public static Tracking? Start(Node node, Trail trail) => node.IsLearning || trail.IsNew
            ? new(node, flows: !node.Binding.Definition.Declaration.IsInert)
            : BuildWatch.IsListening(node.Scope.Tree) ? new(node, flows: false) : null;
    }

    // A result, not a faulted task: the caller may have stopped waiting, and an unobserved fault would be reported as one.
    private readonly record struct Outcome(object? Instance, Exception? Failure)
    {
        public object Get()
        {
            if (Failure is not null)
            {
                ExceptionDispatchInfo.Throw(Failure);
            }

            return Instance!;
        }
    }
}
