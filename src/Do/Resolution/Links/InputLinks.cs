using System.Runtime.CompilerServices;
using Do.CompilerServices;

namespace Do;

/// <summary>What is there already: a singleton, a name, or the null for an optional service that is missing.</summary>
internal sealed class ReadyLink : Link
{
    private readonly Node? _node;

    public ReadyLink(object? instance, Node? node = null) => (Instance, _node) = (instance, node);

    public override object? Make(ScopeRef scope, Frame frame, long path) => Instance;

    internal override void AddEdges(Scope scope, List<Node> edges, HashSet<Link> seen) => edges.AddRange(_node is null ? [] : [_node]);
}

/// <summary>A second key for a scoped or transient service. It needs no instance of its own, only a place in the path of an error.</summary>
internal sealed class AliasLink(Link target) : Link
{
    public override object? Make(ScopeRef scope, Frame frame, long path) => target.Instance ?? target.Make(scope, frame, path << 1);
}

/// <summary>A placeholder. A scope that only supplies values for these stays linked.</summary>
internal sealed class PlaceholderLink(Binding placeholder) : Link
{
    public override object? Make(ScopeRef scope, Frame frame, long path)
    {
        var home = scope.Scope;
        return Supplied(home) is { IsLive: true } node && !home.IsUnlinked ? node.Value : TrackedLink.Track(scope, frame, path, placeholder);
    }

    internal override void AddEdges(Scope scope, List<Node> edges, HashSet<Link> seen) => edges.AddRange(Supplied(scope) is { } node ? [node] : []);

    private Node? Supplied(Scope scope)
    {
        for (var level = scope; level.Parent is not null; level = level.Parent)
        {
            if (level.Registry?.Find(placeholder.Key) is { } binding)
            {
                return binding.Node;
            }
        }

        return null;
    }
}

/// <summary>A service of the host that is not a singleton.</summary>
internal sealed class HostLink(HostDefinition hosted, bool isOptional) : Link
{
    private readonly bool _isScoped = hosted.IsOnePerScope;

    // Small, so that it is inlined into the later users.
    public override object? Make(ScopeRef scope, Frame frame, long path) =>
        frame.Trail is var trail && trail.LastGiven.Asked == hosted && trail.Host == scope.Scope.Host ? trail.LastGiven.Instance : Ask(scope, frame, path);

    [MethodImpl(MethodImplOptions.NoInlining)]
    private object? Ask(ScopeRef scope, Frame frame, long path)
    {
        frame.Reach(path);
        var instance = hosted.Get(scope.Scope, from: null, frame.Trail);
        frame.PassOn(path);
        if (_isScoped && instance is not null && frame.Trail is { Host: not null } trail && trail.Host == scope.Scope.Host)
        {
            trail.LastGiven = (hosted, instance);
        }

        return instance ?? (isOptional ? null : throw Resolver.Missing(scope.Injector, hosted.Key));
    }
}

/// <summary>An array of services.</summary>
internal sealed class ArrayLink(Collector collector, Link[] inputs) : Link
{
    public override object? Make(ScopeRef scope, Frame frame, long path)
    {
        var (members, holdsReferences) = (inputs, collector.HoldsReferences);
        var array = collector.NewArray(members.Length);
        path <<= Bits;
        for (var i = 0; i < members.Length; i++)
        {
            var item = members[i].Instance ?? members[i].Make(scope, frame, path + i);
            if (holdsReferences)
            {
                Unchecked.Store(array, i, item);
            }
            else
            {
                collector.Set(array, i, item);
            }
        }

        return array;
    }
}

/// <summary>A collection that the host has members of.</summary>
internal sealed class MergedLink(Collector collector, ModuleInfo? module) : Link
{
    public override object? Make(ScopeRef scope, Frame frame, long path) => Providers.Collect(TrackedLink.ViewOf(scope, frame, path), module, collector, withHosts: true);
}
