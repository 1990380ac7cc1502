using Do.CompilerServices;

namespace Do;

/// <summary>
/// A scoped service, or a transient that may have hooks: what a scope holds. It gets a node as on the tracked path, but its edges
/// stay with the link until something needs them. Whatever is unusual, such as a build in flight, goes the tracked way.
/// </summary>
internal sealed class HeldLink(Binding binding, Link provider, Lifetime lifetime) : Link
{
    public override object? Make(Injector scope, Frame caller)
    {
        var home = Unchecked.Own<Scope>(scope.Context)!;
        if (lifetime == Lifetime.Scoped && home.Nodes.Scoped(binding) is { } known)
        {
            // Read last, so that a scope which is unlinked just now has seen this node, and made the edge to it.
            return known.IsLive && !home.IsUnlinked ? known.Value : TrackedLink.Track(scope, caller, binding);
        }

        if (home.Parent is null)
        {
            // The root keeps no transient, or it would grow for ever.
            return provider.Make(scope, caller);
        }

        var node = new Node(home, binding, lifetime, provider);
        var user = lifetime == Lifetime.Transient && caller.NearestNode() is { } nearest && nearest.Scope == home ? nearest : null;
        if (user?.Holder is { } holder)
        {
            node.EnsureRare().Holder = holder;
        }

        if (!Builds.TryClaim(node, Epoch))
        {
            return TrackedLink.Track(scope, caller, binding);
        }

        var frame = caller.Deeper;
        frame.Node = node;
        var instance = provider.Make(scope, caller)!;
        frame.Node = null;
        Builds.Publish(node, instance);
        return user is null || Recorder.RecordTransient(user, node, binding.IsHidden) ? instance : TrackedLink.Track(scope, caller, binding);
    }

    internal override void AddEdges(Scope scope, List<Node> edges, HashSet<Link> seen)
    {
        if (lifetime == Lifetime.Transient)
        {
            provider.AddEdges(scope, edges, seen);
        }
        else if (scope.Nodes.Scoped(binding) is { } node)
        {
            edges.Add(node);
        }
    }
}
