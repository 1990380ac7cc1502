using System.Runtime.CompilerServices;
using Do.CompilerServices;

namespace Do;

/// <summary>
/// What a scope holds. It gets a node as on the tracked path, but its edges stay with the link until something needs them.
/// Whatever is unusual, such as a build in flight, goes the tracked way.
/// </summary>
internal abstract class HeldLink(Link provider) : Link
{
    protected Link Provider { get; } = provider;

    /// <summary>
    /// Adds the node to its scope. A change that comes later finds it there, and one that came before has moved the epoch or unlinked the scope.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected bool TryClaim(Scope home, Node node, Binding? shared)
    {
        home.Gate.Enter();
        if (home.IsUnlinked || home.State != ScopeState.Open || Epoch != home.Tree.Epoch || (shared is not null && home.Nodes.Scoped(shared) is not null))
        {
            home.Gate.Exit();
            return false;
        }

        home.Nodes.Add(node, shared);
        home.Gate.Exit();
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected object Run(object work, ScopeRef scope, Frame frame, long path)
    {
        frame.PassOn(path);
        var own = frame.Push(work);
        var instance = Provider.Make(scope, own, Frame.Start)!;
        own.Pop();
        return instance;
    }
}

/// <summary>A scoped service.</summary>
internal sealed class ScopedLink(Binding binding, Link provider) : HeldLink(provider)
{
    private readonly bool _isSimple = binding.IsFresh && !binding.Definition.Options.AddsToShutdown;
    private readonly bool _isPlain = binding.IsPlain;
    private readonly HookKinds _hooks = binding.Hooks;

    // Small, so that it is inlined into the users of a service that is built.
    public override object? Make(ScopeRef scope, Frame frame, long path)
    {
        // Read last, so that a scope which is unlinked just now has seen this node, and made the edge to it.
        return scope.Scope.Nodes.Scoped(binding) is not { } known ? Build(scope, frame, path)
            : known.IsLive && !scope.Scope.IsUnlinked ? known.Value
            : TrackedLink.Track(scope, frame, path, binding);
    }

    internal override void AddEdges(Scope scope, List<Node> edges, HashSet<Link> seen) => edges.AddRange(scope.Nodes.Scoped(binding) is { } node ? [node] : []);

    [MethodImpl(MethodImplOptions.NoInlining)]
    private object? Build(ScopeRef scope, Frame frame, long path)
    {
        var home = scope.Scope;
        var node = new Node(home, binding, Lifetime.Scoped, Provider);
        if (!TryClaim(home, node, binding))
        {
            return TrackedLink.Track(scope, frame, path, binding);
        }

        frame.Refresh();
        var instance = Run(node, scope, frame, path);
        if (!_isSimple)
        {
            return Builds.Publish(node, instance);
        }

        // A waiter or a change would have given it extras.
        home.Gate.Enter();
        if (home.State != ScopeState.Open || binding.IsRetired || !node.IsBareIn(home))
        {
            home.Gate.Exit();
            return Builds.Publish(node, instance);
        }

        (node.Value, node.Owned) = (instance, _hooks);
        home.Nodes.Finished(node);
        var note = _isPlain ? null : home.Host?.Note(node, frame.Trail);
        node.State = NodeState.Live;
        home.Gate.Exit();
        if (note is not null)
        {
            home.Host!.Built(node, note, asker: null, frame.Trail);
        }

        return instance;
    }
}

/// <summary>A transient that may have hooks.</summary>
internal sealed class KeptLink(Binding binding, Link provider) : HeldLink(provider)
{
    public override object? Make(ScopeRef scope, Frame frame, long path)
    {
        // The root keeps no transient, or it would grow for ever.
        var home = scope.Scope;
        if (home.Parent is null)
        {
            return Run(Provider, scope, frame, path);
        }

        var node = new Node(home, binding, Lifetime.Transient, Provider);
        var user = frame.NearestNode() is { } nearest && nearest.Scope == home ? nearest : null;
        if (user?.Holder is { } holder)
        {
            node.EnsureRare().Holder = holder;
        }

        if (!TryClaim(home, node, shared: null))
        {
            return TrackedLink.Track(scope, frame, path, binding);
        }

        var instance = Builds.Publish(node, Run(node, scope, frame, path));
        return user is null || Recorder.RecordTransient(user, node, binding.IsHidden) ? instance : TrackedLink.Track(scope, frame, path, binding);
    }

    internal override void AddEdges(Scope scope, List<Node> edges, HashSet<Link> seen) => Provider.AddEdges(scope, edges, seen);
}
