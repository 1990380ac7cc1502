using Do.CompilerServices;

namespace Do;

/// <summary>
/// A scoped service, or a transient that may have hooks: what a scope holds. It gets a node as on the tracked path, but its edges
/// stay with the link until something needs them. Whatever is unusual, such as a build in flight, goes the tracked way.
/// </summary>
internal sealed class HeldLink(Binding binding, Link provider, Lifetime lifetime) : Link
{
    public override object? Make(Injector scope, Frame frame, long path)
    {
        var home = scope.Scope;
        if (lifetime == Lifetime.Scoped && home.Nodes.Scoped(binding) is { } known)
        {
            // Read last, so that a scope which is unlinked just now has seen this node, and made the edge to it.
            return known.IsLive && !home.IsUnlinked ? known.Value : TrackedLink.Track(scope, frame, path, binding);
        }

        if (home.Parent is null)
        {
            return MakeUnheld(scope, frame, path);
        }

        var node = new Node(home, binding, lifetime, provider);
        var user = lifetime == Lifetime.Transient && frame.NearestNode() is { } nearest && nearest.Scope == home ? nearest : null;
        if (user?.Holder is { } holder)
        {
            node.EnsureRare().Holder = holder;
        }

        if (!Builds.TryClaim(node, Epoch))
        {
            return TrackedLink.Track(scope, frame, path, binding);
        }

        frame.PassOn(path);
        var own = frame.Push(node);
        var instance = provider.Make(scope, own, Frame.Start)!;
        own.Pop();
        if (!Builds.TryPublishFresh(node, instance))
        {
            Builds.Publish(node, instance);
        }

        return user is null || Recorder.RecordTransient(user, node, binding.IsHidden) ? instance : TrackedLink.Track(scope, frame, path, binding);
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

    // The root keeps no transient, or it would grow for ever.
    private object? MakeUnheld(Injector scope, Frame frame, long path)
    {
        frame.PassOn(path);
        var own = frame.Push(provider);
        var instance = provider.Make(scope, own, Frame.Start);
        own.Pop();
        return instance;
    }
}
