using Do.CompilerServices;

namespace Do;

/// <summary>Builds transients on the tracked path, and decides whose they are.</summary>
internal static class Transients
{
    public static object? Build(Injector from, Binding binding, bool asInner, long now = 0)
    {
        var trail = Trail.Current;
        var top = trail.Top;
        var holder = HolderOf(from, top);
        var isOwned = IsOwned(from, holder);
        if (!NeedsNode(from, binding, isOwned, trail, top))
        {
            Recorder.Record(from, binding, asInner);
            return BuildBare(from, binding, top, now);
        }

        var asker = Trail.StepOf(top, from);
        if (!binding.Definition.CanBuild)
        {
            return Resolver.WaitForAsync(from, binding, Lifetime.Transient, asker, asInner);
        }

        var node = Begin(from, binding, asker, BuildMode.Invoked, asInner, holder, isOwned);
        var instance = Builder.Run(node, trail);
        return Recorder.RecordTransient(from, node, asInner) ? instance : Build(from, binding, asInner);
    }

    public static Node BeginAwaited(Injector from, Binding binding, Step? asker, bool asInner)
    {
        var holder = HolderOf(from, Trail.Current.Top);
        return Begin(from, binding, asker, BuildMode.Awaited, asInner, holder, IsOwned(from, holder));
    }

    // A node is for an instance that may be kept, for learning what a provider invokes, and for finding loops. Elsewhere a loop may take a few
    // laps to be found, but under a scope's own singleton the second would be refused a scoped service, which hides the loop.
    private static bool NeedsNode(Injector from, Binding binding, bool isOwned, Trail trail, Frame top) =>
        (isOwned ? !binding.IsPlain : !binding.IsProven && !binding.Definition.IsDeclared)
        || top.Depth >= trail.LinkedDepth || !binding.Definition.CanBuild || binding.Definition.Viewpoint != from.Module || !from.Scope.IsOpenToRoot || from.Scope.IsUnlinked
        || BuildWatch.IsListening(from.Scope.Tree) || from.Scope.Tree.TrialHook is not null || (trail.Host is not null && Builder.MayUseWorkers(binding));

    // The provider gets its caller's injector, so what it invokes is recorded for whoever holds it.
    private static object BuildBare(Injector from, Binding binding, Frame top, long now)
    {
        var clock = binding.IsProven ? null : from.Scope.Tree.Options.TimeProvider;
        var start = now != 0 ? now : clock?.GetTimestamp() ?? 0;
        var frame = top.Push(binding);
        try
        {
            var instance = Providers.Run(from, binding, start) ?? throw BuildErrors.Null(Trail.Asker(from)!);
            if (clock is not null)
            {
                (binding.BuildStart, binding.BuildEnd) = (start, clock.GetTimestamp());
                Builds.Prove(binding, instance);
            }

            return instance;
        }
        catch (Exception error) when (BuildErrors.NeedsWrapping(error))
        {
            throw BuildErrors.Wrap(Trail.Asker(from)!, error);
        }
        finally
        {
            frame.Pop();
        }
    }

    private static Node Begin(Injector from, Binding binding, Step? asker, BuildMode mode, bool asInner, Node? holder, bool isOwned)
    {
        Cycles.CheckAncestors(asker, binding, from.Scope);
        var node = new Node(from.Scope, binding, Lifetime.Transient, asker, mode);
        var isShared = holder is not null || from.Scope.Rare?.Opener is not null;
        if (isShared)
        {
            // One that is its caller's has no edges of its own to pass on.
            var rare = node.EnsureRare();
            (rare.Holder, rare.Keeper) = (holder, isOwned ? null : Recorder.KeeperOf(from.Asker));
        }

        // A transient that is waiting for this one gets its edge now, so that there is no moment in which a change could miss it.
        var isNested = mode == BuildMode.Invoked && asker is Node { IsKeptTransient: true, IsAsync: false } && asker == from.Asker;
        if (isNested)
        {
            Recorder.Add(from.Asker!, node);
        }

        // Until there are changes, that edge stands for the one to the token too. The token must exist, or an override would not look for its users.
        if (!isNested || isShared || binding.TokenIfAny is null || from.Scope.Tree.HasChanges)
        {
            Recorder.Record(from, binding, asInner);
        }

        Builds.Begin(node, isOwned);
        return node;
    }

    // It belongs to the singleton that is being built, or else to the scope. The root keeps only what it builds for a host.
    private static bool IsOwned(Injector from, Node? holder) => holder is { Lifetime: Lifetime.Singleton } ? holder.IsBuilding
        : from.Scope.Parent is not null || from.Context is ScopeView { Keeps: true } || from.Asker is { IsBuilding: true, IsKeptTransient: true };

    // A singleton's provider may use the root that it captured, and is then found on the trail.
    private static Node? HolderOf(Injector from, Frame top) => from.Asker is { } asker ? asker.Holder
        : from.Scope.Parent is null && top.NearestNode() is { } build && build.Scope == from.Scope ? build.Holder
        : null;
}
