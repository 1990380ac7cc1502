using System.Runtime.CompilerServices;
using System.Runtime.ExceptionServices;
using Do.CompilerServices;

namespace Do;

/// <summary>Runs the provider of a claimed node, and ends the node whatever happens.</summary>
internal static class Builder
{
    public static object Run(Node node, Trail trail)
    {
        var scope = node.Scope;
        var tracking = Tracking.Start(node, scope.Tree, trail);
        object? instance = null;
        Exception? failure = null;
        var frame = trail.Push(node);
        try
        {
            if (frame.Depth > 4 || scope.Tree.TrialHook is not null)
            {
                CheckStart(node);
            }

            instance = (trail.Host is { } host && MayUseWorkers(node.Binding) ? RunForHost(host, node) : Providers.Run(new(scope, node), node.Binding))
                ?? throw BuildErrors.Null(node);
        }

        // A filter, because a catch that rethrew at every level of a deep chain would overflow the stack by itself.
        catch (Exception error) when (NeedsWrapping(node, failure = error))
        {
            throw failure = BuildErrors.Wrap(node, error);
        }
        finally
        {
            trail.Pop(frame);
            if (instance is null)
            {
                Fail(node, failure!, tracking);
            }
        }

        trail.AllowLinks();
        return tracking is null ? Builds.Publish(node, instance) : Succeed(node, instance, tracking);
    }

    /// <summary>Runs the provider away from the caller, whose token ends only the wait.</summary>
    public static async Task<object> RunAsync(Node node, CancellationToken token)
    {
        // One that has worked before finds its async singletons built, and is not worth a thread.
        if (!node.IsAsync && !node.IsLearning && !node.Scope.Tree.HasChanges && !token.CanBeCanceled)
        {
            return Run(node, Trail.Current);
        }

        var build = !node.IsAsync ? Offload.Run(() => Task.FromResult(RunOrFail(node)))
            : StartsInline(node, Trail.Current) ? RunProviderAsync(node)
            : Task.Run(() => RunProviderAsync(node), CancellationToken.None);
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

    // A wired service that has worked before only awaits its inputs. A host's thread is about to block anyway, and may be one that the pool lacks.
    private static bool StartsInline(Node node, Trail trail) => trail.Top.Depth < Linker.MostHeight && (node.Binding.Definition.CanBuild
        ? !node.IsLearning
        : trail.Host is not null && !MayUseWorkers(node.Binding) && SynchronizationContext.Current is null && TaskScheduler.Current == TaskScheduler.Default);

    /// <summary>Only a provider whose injector can outlive the call can give it to a worker.</summary>
    public static bool MayUseWorkers(Binding binding) =>
        binding.Definition.Needs is not { } needs || Array.Exists(needs, need => need.Kind is NeedKind.Unknown or NeedKind.Deferred or NeedKind.DeferredOptional);

    private static object? RunForHost(HostScope host, Node node) => host.Run(node.Binding, () => Providers.Run(new(node.Scope, node), node.Binding));

    private static void CheckStart(Node node)
    {
        if (!RuntimeHelpers.TryEnsureSufficientExecutionStack())
        {
            throw BuildErrors.TooDeep(node);
        }

        node.Scope.Tree.TrialHook?.ThrowIfFailed(node.Binding.Definition, node.Scope);
    }

    private static bool NeedsWrapping(Node node, Exception error)
    {
        node.Scope.Tree.TrialHook?.Note(node.Binding.Definition, node.Scope, error);
        return BuildErrors.NeedsWrapping(error);
    }

    // The transient was to be the caller's, who will now never see it.
    private static async Task StopUnclaimedAsync(Node node, Task<Outcome> build)
    {
        if ((await build.ConfigureAwait(false)).Instance is { } instance)
        {
            var adopted = new Node(node.Scope, node.Binding, Lifetime.Transient, null, BuildMode.Invoked);
            using (node.Scope.Gate.Enter())
            {
                node.Scope.Nodes.Add(adopted);
            }

            Builds.Publish(adopted, instance);
            Orphans.Stop(adopted);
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
            var failure = NeedsWrapping(node, error) ? BuildErrors.Wrap(node, error) : error;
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
        var frame = trail.Push(node);
        try
        {
            // A hook's build is not cancelled by the very shutdown that needs it.
            node.Scope.Tree.TrialHook?.ThrowIfFailed(node.Binding.Definition, node.Scope);
            var token = node.Binding.Definition.CanBuild || node.IsForHook ? CancellationToken.None : node.Scope.Stopping;
            return Providers.RunAsync(new(node.Scope, node), node.Binding, token);
        }
        finally
        {
            trail.Pop(frame);
        }
    }

    private static object Succeed(Node node, object instance, Tracking tracking)
    {
        tracking.Flow.Dispose();
        try
        {
            return Builds.Publish(node, instance);
        }
        finally
        {
            tracking.Watch.End(node, null);
        }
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
        public readonly Trail.Flowing Flow = flows ? new(node) : default;

        public static Tracking? Start(Node node, ScopeTree tree, Trail trail) => node.IsLearning || trail.IsNew
            ? new(node, flows: true)
            : BuildWatch.IsListening(tree) ? new(node, flows: false) : null;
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
