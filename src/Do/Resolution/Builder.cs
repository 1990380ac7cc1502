using System.Runtime.CompilerServices;
using System.Runtime.ExceptionServices;

namespace Do;

/// <summary>Runs the provider of a claimed node, and ends the node whatever happens.</summary>
internal static class Builder
{
    public static object Run(Node node)
    {
        var trail = Trail.Current;
        var depth = trail.Depth;
        var watch = BuildWatch.Start(node);
        var flow = node.IsLearning || trail.IsNew ? Trail.Flow(node) : default;
        object? instance = null;
        Exception? failure = null;
        trail.Push(depth, node);
        try
        {
            if (depth > 4 && !RuntimeHelpers.TryEnsureSufficientExecutionStack())
            {
                throw BuildErrors.TooDeep(node);
            }

            instance = node.Binding.Definition.Build(new Injector(node, BindingTable.None), node.Binding) ?? throw BuildErrors.Null(node);
        }

        // A filter, because a catch that rethrew at every level of a deep chain would overflow the stack by itself.
        catch (Exception error) when (BuildErrors.NeedsWrapping(failure = error))
        {
            throw failure = BuildErrors.Wrap(node, error);
        }
        finally
        {
            trail.Pop(depth);
            flow.Dispose();
            if (instance is null)
            {
                Builds.Fail(node, failure!);
                watch.End(node, failure);
            }
        }

        if (depth == 0)
        {
            trail.AllowShortcuts();
        }

        return Succeed(node, instance, watch);
    }

    /// <summary>Runs the provider away from the caller, whose token ends only the wait.</summary>
    public static async Task<object> RunAsync(Node node, CancellationToken token)
    {
        // One that has worked before finds its async singletons built, and is not worth a thread.
        if (!node.IsAsync && !node.IsLearning && !node.Scope.Tree.HasChanges)
        {
            return Run(node);
        }

        var build = node.IsAsync ? Task.Run(() => RunProviderAsync(node), CancellationToken.None) : Offload.Run(() => Task.FromResult(RunOrFail(node)));
        return (await build.WaitAsync(token).ConfigureAwait(false)).Get();
    }

    private static Outcome RunOrFail(Node node)
    {
        try
        {
            return new(Run(node), null);
        }
        catch (Exception error)
        {
            return new(null, error);
        }
    }

    private static async Task<Outcome> RunProviderAsync(Node node)
    {
        var watch = BuildWatch.Start(node);
        using var flow = Trail.Flow(node);
        try
        {
            var instance = await Begin(node).ConfigureAwait(false) ?? throw BuildErrors.Null(node);
            return new(Succeed(node, instance, watch), null);
        }
        catch (Exception error)
        {
            // A node that has ended was published too late, and that error needs no more handling.
            var failure = BuildErrors.NeedsWrapping(error) ? BuildErrors.Wrap(node, error) : error;
            if (node.IsBuilding)
            {
                Builds.Fail(node, failure);
                watch.End(node, failure);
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
            return node.Binding.Definition.BuildAsync(new Injector(node, BindingTable.None), node.Binding, node.Scope.Stopping);
        }
        finally
        {
            trail.Pop(depth);
        }
    }

    private static object Succeed(Node node, object instance, BuildWatch watch)
    {
        try
        {
            Builds.Publish(node, instance);
        }
        finally
        {
            watch.End(node, null);
        }

        return instance;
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
