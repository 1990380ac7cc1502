using System.Runtime.CompilerServices;
using Do.CompilerServices;

namespace Do;

/// <summary>
/// The way into the linked path, with the one guard that a call needs. Every method that tries returns null for the tracked path.
/// Links handle no errors: one that throws leaves its frames and its claims behind, and the guard ends them.
/// </summary>
internal static class Linked
{
    /// <summary>Resolves a binding for the injector of a scope, which records nothing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static object? TryRun(Scope scope, Binding binding, LinkTraits refused = LinkTraits.None) =>
        LinkOf(scope.Tree, binding) is { } link ? TryRun(scope, link, refused, scope.Injector) : null;

    /// <summary>Resolves a binding for any injector.</summary>
    public static object? TryRun(Injector from, Binding binding, Lifetime lifetime, bool asInner, LinkTraits refused = LinkTraits.None)
    {
        var scope = from.Scope;
        if (from == scope.Injector)
        {
            return TryRun(scope, binding, refused);
        }

        // A view on another thread than its build is work that the build started, which only the tracked path can tell.
        var asker = from.Asker;
        if (scope.IsUnlinked || LinkOf(scope.Tree, binding) is not { } link || (asker is { IsBuilding: true } && Trail.Current.Top.Node != asker))
        {
            return null;
        }

        if (link is HeldLink && lifetime == Lifetime.Scoped)
        {
            return TryRun(scope, link, refused, from) is not null && scope.Nodes.Scoped(binding) is { IsLive: true } node && Recorder.Record(from, node, asInner)
                ? node.Value
                : null;
        }

        return (link.Traits & LinkTraits.Inherited) == 0 && Record(from, link) ? TryRun(scope, link, refused, from) : null;
    }

    public static object? TryRunAll(Scope scope, int typeId, Collector collector)
    {
        var tree = scope.Tree;
        if (!tree.Collections.TryGetValue(typeId, out var known) || Unchecked.Own<Link>(known)!.Epoch != tree.Epoch)
        {
            if (scope.IsUnlinked || (known = new Linker(tree).OfAll(collector, null)) is null)
            {
                return null;
            }

            tree.Collections[typeId] = known;
        }

        return TryRun(scope, Unchecked.Own<Link>(known)!, LinkTraits.None, scope.Injector);
    }

    /// <summary>Runs a link under the guard.</summary>
    /// <param name="link">What to run.</param>
    /// <param name="scope">The scope's own injector.</param>
    /// <param name="top">The innermost frame in use.</param>
    /// <param name="from">The injector that was called.</param>
    public static object? Run(Link link, Injector scope, Frame top, Injector from)
    {
        try
        {
            return link.Make(scope, top);
        }
        catch (Exception error)
        {
            var failure = Abandon(top, from, error);
            if (failure == error)
            {
                throw;
            }

            throw failure;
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

        // A new child copies its parent under a gate that listing the children takes too, so none is missed.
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
            scope.Injector.Table = BindingTable.None;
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
        Unchecked.Own<Link>(binding.CachedLink) is { } link && link.Epoch == tree.Epoch ? link : new Linker(tree).Of(binding);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static object? TryRun(Scope scope, Link link, LinkTraits refused, Injector from)
    {
        var trail = Trail.Current;
        var top = trail.Top;

        // In the root, a singleton that is being built may have to own a transient, which only the tracked path can arrange.
        refused |= scope.Parent is not null ? LinkTraits.TrackedInScope
            : trail.IsTracking ? LinkTraits.Inherited
            : LinkTraits.NeedsScope | LinkTraits.TrackedInRoot;
        return (link.Traits & refused) == 0 && top.Depth < trail.LinkedDepth && !scope.IsUnlinked && scope.IsOpenToRoot && !BuildWatch.HasListeners
            ? Run(link, scope.Injector, top, from)
            : null;
    }

    // The edges of a link that needs no scope are known in advance. Keeping the link among them saves the walk on later calls.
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

            asker.Dependencies.Add(link);
        }

        return link.Epoch == from.Scope.Tree.Epoch;
    }

    private static Exception Abandon(Frame top, Injector from, Exception error)
    {
        var failure = error;
        try
        {
            // What the host throws counts as thrown by the provider that asked it.
            var step = top.Top == top ? null : Trail.Asker(from);
            var frame = top.Top;
            for (; frame != top && frame.Binding.IsHosted; frame = frame.Parent!)
            {
                step = step!.Parent;
            }

            return failure = frame != top && BuildErrors.NeedsWrapping(error) ? BuildErrors.Wrap(step!, error) : error;
        }
        finally
        {
            for (var frame = top.Top; frame != top; frame = frame.Parent!)
            {
                var node = frame.Node;
                frame.Clear();
                if (node is not null)
                {
                    Builds.Fail(node, failure);
                }
            }
        }
    }
}
