using System.ComponentModel;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace Do.CompilerServices;

/// <summary>
/// For generated code: one level of what is running on a thread. Frames are used many times. A tree of links shares one,
/// and says where it has got to with a path: a one, followed by the number of each input taken, in as many bits as that link needs.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class Frame
{
    /// <summary>The path of the link that a frame begins with.</summary>
    internal const long Start = 1;

    private Frame? _deeper;
    private long _path;
    private byte _refreshes;

    internal Frame(Trail trail, Frame? parent) => (Trail, Parent, Depth) = (trail, parent, parent is null ? 0 : parent.Depth + 1);

    internal readonly Trail Trail;

    internal readonly Frame? Parent;

    internal readonly int Depth;

    /// <summary>The node, link or binding that runs here, or null if the frame is free.</summary>
    internal object? Work;

    internal Node? Node => Work as Node;

    internal bool IsAtStart => _path == Start;

    /// <summary>The lambda that is using <see cref="View"/>.</summary>
    internal LambdaLink? Lambda;

    internal ModuleInfo? Module => Lambda!.Binding!.Definition.Viewpoint;

    /// <summary>What a linked lambda is given. It is declared not to keep it.</summary>
    internal Injector View => field ??= new(null!, this);

    /// <summary>Notes that the link with the path is about to run the application's code, which may throw or invoke a service.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Reach(long path) => _path = path;

    /// <summary>Notes that the link with the path passes the work on to a deeper frame.</summary>
    internal void PassOn(long path) => _path = -path;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal Frame Push(object work)
    {
        var frame = _deeper ?? Grow();
        (frame.Work, frame._path) = (work, Start);
        Trail.Depth = frame.Depth;
        return frame;
    }

    /// <summary>
    /// Now and then drops the free frames below, since a new node is stored faster in one that has not survived a collection.
    /// Making them again allocates, so this is only for what a scope does once.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal void Refresh()
    {
        if (++_refreshes == 0)
        {
            _deeper = null;
        }
    }

    internal void Pop() => (Work, Trail.Depth) = (null, Depth - 1);

    /// <summary>The bindings that are running in this frame, outermost first, apart from its node's.</summary>
    internal IEnumerable<Binding> Running() => Work switch
    {
        Binding binding => [binding],
        Link link => Decode(link),
        _ => IsAtStart ? [] : Node!.Dependencies.ToArray<Link>() is [var link, ..] ? Decode(link).Skip(1) : [],
    };

    /// <summary>The innermost build at or above this frame.</summary>
    internal Node? NearestNode()
    {
        var frame = this;
        while (frame is { Node: null })
        {
            frame = frame.Parent;
        }

        return frame?.Node;
    }

    private List<Binding> Decode(Link link)
    {
        var path = Math.Abs(_path);
        List<Link> links = [link];
        for (var left = BitOperations.Log2((ulong)path); left > 0; links.Add(link))
        {
            left -= link.Bits;
            link = link.Inputs[(path >> left) & ((1L << link.Bits) - 1)];
        }

        return [.. links.SkipLast(_path < 0 ? 1 : 0).Select(running => running.Binding).OfType<Binding>()];
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private Frame Grow() => _deeper = Trail.Add(new(Trail, this));
}
