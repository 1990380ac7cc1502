using System.ComponentModel;
using System.Runtime.CompilerServices;

namespace Do.CompilerServices;

/// <summary>For generated code: one level of the providers that are running on a thread. Frames are made once and used again.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class Frame
{
    private Frame? _deeper;

    internal Frame(Frame? parent) => (Parent, Depth) = (parent, parent is null ? 0 : parent.Depth + 1);

    internal Frame? Parent { get; }

    internal int Depth { get; }

    /// <summary>The link or binding that runs here, or null if the frame is free.</summary>
    internal object? Work { get; private set; }

    internal Node? Node { get; set; }

    /// <summary>The scope that a linked lambda is running in.</summary>
    internal Injector? Scope { get; set; }

    /// <summary>What a linked lambda is given. It is declared not to keep it.</summary>
    internal Injector View => field ??= new(this);

    internal Binding Binding => Work as Binding ?? ((Link)Work!).Binding!;

    internal Frame Deeper => _deeper ?? Grow();

    /// <summary>The innermost frame in use from this one on.</summary>
    internal Frame Top
    {
        get
        {
            var frame = this;
            while (frame._deeper is { Work: not null } deeper)
            {
                frame = deeper;
            }

            return frame;
        }
    }

    /// <summary>Notes that the link has begun to run for this frame, and returns the link's own.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Frame Enter(Link link) => Push(link);

    /// <summary>Notes that the link has ended. One that throws stays, which gives the error its path.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Leave() => Work = null;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal Frame Push(object work)
    {
        var frame = Deeper;
        frame.Work = work;
        return frame;
    }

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

    internal void Clear() => (Work, Node, Scope) = (null, null, null);

    [MethodImpl(MethodImplOptions.NoInlining)]
    private Frame Grow() => _deeper = new(this);
}
