using Do.CompilerServices;

namespace Do;

/// <summary>A service that cannot be linked, as the input of one that is.</summary>
/// <param name="binding">The service.</param>
/// <param name="unheld">The provider of a transient. In the root nobody holds it, so there is nothing to track.</param>
internal sealed class TrackedLink(Binding binding, Func<Injector, object?>? unheld) : Link
{
    /// <summary>Resolves a link's binding on the tracked path, for the innermost build.</summary>
    public static object? Track(ScopeRef scope, Frame frame, long path, Binding binding)
    {
        var from = ViewOf(scope, frame, path);

        // The scope may have taken registrations of its own since the call began.
        var current = binding.IsHidden ? binding : Lookup.FindExact(scope.Scope, binding.Key) ?? throw Resolver.Missing(from, binding.Key);
        return Resolver.Track(from, current, Resolver.Admit(from, current, binding.IsHidden), binding.IsHidden);
    }

    /// <summary>An injector that records dependencies for the innermost build.</summary>
    public static Injector ViewOf(ScopeRef scope, Frame frame, long path)
    {
        frame.PassOn(path);
        if (frame.NearestNode() is not { } user || user.Scope != scope.Scope)
        {
            return scope.Injector;
        }

        // The view may go to another thread, which cannot read this one's trail.
        Trail.Asker(scope.Injector);
        return new(user.Scope, user);
    }

    public override object? Make(ScopeRef scope, Frame frame, long path)
    {
        if (unheld is null || scope.Scope.Parent is not null)
        {
            return Track(scope, frame, path, binding);
        }

        frame.Reach(path);
        return unheld(scope.Injector) ?? throw BuildErrors.Null(Trail.Asker(scope.Injector)!);
    }

    internal override void AddEdges(Scope scope, List<Node> edges, HashSet<Link> seen)
    {
    }
}
