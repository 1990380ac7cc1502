using System.Runtime.CompilerServices;
using Do.CompilerServices;

namespace Do;

/// <summary>
/// The way into the linked path, with the one guard that a call needs. Every method that tries returns null for the tracked path.
/// Links handle no errors: one that throws leaves its frames and its claims behind, and the guard ends them.
/// </summary>
internal static class Linked
{
    /// <summary>Goes on from a hit in the table of a scope's own injector that had no instance.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static object Invoke(Scope scope, Binding binding)
    {
        if (binding.IsHidden || LinkOf(scope.Tree, binding) is not { } link || TryEnter(scope, link, LinkTraits.None) is not { } frame)
        {
            return Resolver.Invoke(scope.Injector, binding);
        }

        try
        {
            return Run(scope, link, frame)!;
        }
        catch (Exception error)
        {
            ThrowIfWrapped(scope, frame, from: null, error);
            throw;
        }
    }

    /// <summary>Resolves a binding for the injector of a scope, which records nothing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static object? TryRun(Scope scope, Binding binding, LinkTraits refused = LinkTraits.None) =>
        LinkOf(scope.Tree, binding) is { } link ? TryRun(scope, link, refused, from: null) : null;

    /// <summary>Resolves a binding for any injector.</summary>
    public static object? TryRun(Injector from, Binding binding, bool asInner, LinkTraits refused = LinkTraits.None)
    {
        var scope = from.Scope;
        if (from.Context is null)
        {
            return TryRun(scope, binding, refused);
        }

        // A view on another thread than its build is work that the build started, which only the tracked path can tell.
        var asker = from.Asker;
        if (scope.IsUnlinked || LinkOf(scope.Tree, binding) is not { } link || link.Traits.HasFlag(LinkTraits.TrackedInScope) || (asker is { IsBuilding: true } && Trail.Current.Top.Node != asker))
        {
            return null;
        }

        if (link is ScopedLink)
        {
            // A build that went stale is still good for its own caller.
            return TryRun(scope, link, refused, from) is { } instance && scope.Nodes.Scoped(binding) is { IsBuilding: false } node && node.Value == instance
                && Recorder.Record(from, node, asInner)
                ? instance
                : null;
        }

        return (link.Traits & LinkTraits.Inherited) == 0 && Record(from, link) ? TryRun(scope, link, refused, from) : null;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static object? TryRunAll(Scope scope, Collector collector)
    {
        var (tree, known) = (scope.Tree, scope.Tree.Collections);
        var link = (uint)collector.Id < (uint)known.Length && Unchecked.Own<Link>(known[collector.Id]) is { } cached && cached.Epoch == tree.Epoch ? cached
            : scope.IsUnlinked ? null
            : new Linker(tree).OfAll(collector);
        return link is null ? null : TryRun(scope, link, LinkTraits.None, from: null);
    }

    /// <summary>Links a binding before its next call does.</summary>
    public static void Prepare(Binding binding) => NewLink(binding.Scope.Tree, binding);

    /// <summary>Ends the frames that an error has left above the given one, and returns the error with its path.</summary>
    public static Exception Abandon(Frame outer, Injector from, Exception error)
    {
        var failure = error;
        try
        {
            // What the host throws counts as thrown by the provider that asked it.
            var (step, depth) = (Trail.Asker(from), 0);
            for (var frame = Trail.Current.Top; frame != outer; frame = frame.Parent!)
            {
                depth += frame.Running().Count() + (frame.Node is null ? 0 : 1);
            }

            for (; step is { Binding.IsHosted: true }; step = step.Parent)
            {
                depth--;
            }

            return failure = (depth > 0 || outer.Lambda is not null) && BuildErrors.NeedsWrapping(error) ? BuildErrors.Wrap(step!, error) : error;
        }
        finally
        {
            for (var frame = Trail.Current.Top; frame != outer; frame = frame.Parent!)
            {
                var node = frame.Node;
                frame.Pop();
                (frame.Lambda, frame.View.Scope) = (null, null!);
                if (node is not null)
                {
                    Builds.Fail(node, failure);
                }
            }
        }
    }

    /// <summary>Sends the scope and those below it down the tracked path for good, because they are about to differ from the root.</summary>
    public static void Unlink(Scope scope)
    {
        if (scope.Parent is null)
        {
            return;
        }

        using (scope.Gate.Enter())
        {
            UnlinkHeld(scope);
        }

        // A new child reads its parent after it is listed, and listing them passes a barrier, so none is missed.
        Interlocked.MemoryBarrier();
        if (scope.Rare?.Children is not null)
        {
            scope.Children.ForEach(Unlink);
        }
    }

    /// <summary>The same for one scope, whose gate the caller holds.</summary>
    public static void UnlinkHeld(Scope scope)
    {
        if (scope.Parent is not null && !scope.IsUnlinked)
        {
            scope.IsUnlinked = true;
            scope.DropTable();
            Interlocked.MemoryBarrier();
            WriteAllEdges(scope);
        }
    }

    /// <summary>
    /// Gives the scope's nodes the edges that their links stand for. Until a scope is unlinked it has built each scoped service once,
    /// so they are exact. The caller holds the gate.
    /// </summary>
    public static void WriteEdges(Scope scope)
    {
        if (scope.Parent is not null && !scope.IsUnlinked)
        {
            WriteAllEdges(scope);
        }
    }

    private static void WriteAllEdges(Scope scope)
    {
        for (var node = scope.Nodes.Newest; node is not null; node = node.Next)
        {
            foreach (var link in node.Dependencies.ToArray<Link>())
            {
                var edges = new List<Node>();
                link.AddInputEdges(scope, edges, []);
                foreach (var edge in edges)
                {
                    node.Dependencies.Add(edge);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Link? LinkOf(ScopeTree tree, Binding binding) =>
        Unchecked.Own<Link>(binding.CachedLink) is { } link && link.Epoch == tree.Epoch ? link : NewLink(tree, binding);

    // A singleton's first build, which is most of a start-up, need not wake the linker.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static Link? NewLink(ScopeTree tree, Binding binding) => binding.IsProven || binding.Definition.Lifetime == Lifetime.Scoped ? new Linker(tree).Of(binding) : null;

    private static object? TryRun(Scope scope, Link link, LinkTraits refused, Injector? from)
    {
        if (TryEnter(scope, link, refused) is not { } frame)
        {
            return null;
        }

        try
        {
            return Run(scope, link, frame);
        }
        catch (Exception error)
        {
            ThrowIfWrapped(scope, frame, from, error);
            throw;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Frame? TryEnter(Scope scope, Link link, LinkTraits refused)
    {
        var (traits, parent) = (link.Traits, scope.Parent);
        if ((parent is null ? (traits & (refused | LinkTraits.NeedsScope | LinkTraits.TrackedInRoot)) != 0 : (traits & (refused | LinkTraits.TrackedInScope)) != 0 || scope.IsUnlinked || !parent.IsOpenToRoot)
            || scope.State != ScopeState.Open || BuildWatch.HasListeners)
        {
            return null;
        }

        // In the root, a singleton that is being built may have to own a transient, which only the tracked path can arrange.
        var trail = Trail.Current;
        return trail.Depth >= trail.LinkedDepth || (trail.IsTracking && parent is null && (traits & LinkTraits.Inherited) != 0) ? null : trail.Top.Push(link);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static object? Run(Scope scope, Link link, Frame frame)
    {
        var instance = link.Make(new(scope), frame, Frame.Start);
        frame.Pop();
        return instance;
    }

    private static void ThrowIfWrapped(Scope scope, Frame frame, Injector? from, Exception error)
    {
        if (Abandon(frame.Parent!, from ?? scope.Injector, error) is var failure && failure != error)
        {
            throw failure;
        }
    }

    // The edges of a link that needs no scope are known in advance. Keeping the link among them saves the walk on later calls.
    // A change that comes later finds those edges. One that came since the link was taken may have left no mark but the epoch.
    private static bool Record(Injector from, Link link)
    {
        if (from.Asker is { } asker && !asker.Dependencies.Contains(link))
        {
            var edges = new List<Node>();
            link.AddEdges(from.Scope, edges, []);
            if (!edges.TrueForAll(edge => Recorder.Record(asker, edge, asInner: true)))
            {
                return false;
            }

            Recorder.Add(asker, link);
        }

        return link.Epoch == from.Scope.Tree.Epoch;
    }
}
