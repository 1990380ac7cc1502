using System.Runtime.CompilerServices;
using Do.CompilerServices;

namespace Do;

/// <summary>
/// The providers that are running on one thread, on either path. It tells who is asking even when a provider calls a captured
/// injector. Only its own thread touches it. Across threads and awaits, the execution context carries the build.
/// </summary>
internal sealed class Trail : HostThread
{
    private const int UsualLinkedDepth = 32;

    private static readonly AsyncLocal<Node?> _flowing = new();

    [ThreadStatic]
    private static Trail? _current;

    private Frame[] _frames = new Frame[8];
    private int _tracked;

    // The first frame stays empty.
    private Trail() => Add(new(this, null));

    public static Trail Current => _current ?? Create();

    /// <summary>
    /// From this depth on, calls are tracked, which finds loops and checks the stack. It is zero until the thread has ended a tracked
    /// build: a loop that hops between threads never gets deep on any of them, but it keeps needing new ones.
    /// </summary>
    public int LinkedDepth;

    public bool IsNew => LinkedDepth == 0;

    public bool IsTracking => _tracked > 0;

    public int Depth;

    /// <summary>The innermost frame in use.</summary>
    public Frame Top => _frames[Depth];

    /// <summary>Whether links are running under <c>InvokeAsync</c>. A tracked build says so itself.</summary>
    public bool IsAwaited;

    /// <summary>The chain of builds on whose behalf the injector is being called, or null if there is none.</summary>
    public static Step? Asker(Injector from) => StepOf(Current.Top, from);

    /// <summary>
    /// Like <see cref="Asker"/>, for a call that will not block this thread. A provider that completes a task may have that task's
    /// continuation run inside it, and such a caller is no part of the build. It has its own execution context, which gives it away.
    /// </summary>
    public static Step? AsyncAsker(Injector from)
    {
        var top = Current.Top;
        var asker = StepOf(top, from);
        for (var frame = top; frame is not null; frame = frame.Parent)
        {
            if (frame.Node is { Flows: true } node)
            {
                return _flowing.Value == node ? asker : FromElsewhere(from.Asker);
            }
        }

        // Without a build in the context there is no telling, so a loop gets the benefit of the doubt.
        return top.Depth == 0 || asker is null || asker == from.Asker ? asker : new Step(asker.Binding, asker, StepKind.Handoff);
    }

    /// <summary>Enters a tracked build.</summary>
    public Frame Push(Node node)
    {
        _tracked++;
        return Top.Push(node);
    }

    public void Pop(Frame frame)
    {
        _tracked--;
        frame.Pop();
    }

    /// <summary>Notes that a tracked build has succeeded.</summary>
    public void AllowLinks() => LinkedDepth = _tracked == 0 ? UsualLinkedDepth : LinkedDepth;

    public Frame Add(Frame frame)
    {
        Array.Resize(ref _frames, frame.Depth < _frames.Length ? _frames.Length : 2 * frame.Depth);
        return _frames[frame.Depth] = frame;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static Trail Create() => _current = new();

    /// <summary>The chain of builds up to a frame. Linked builds make no steps until somebody needs them.</summary>
    public static Step? StepOf(Frame frame, Injector from)
    {
        if (frame.Parent is null)
        {
            return FromElsewhere(from.Asker);
        }

        var node = frame.Node;
        if (node is { IsAdrift: true })
        {
            node.Anchor(StepOf(frame.Parent, from));
        }

        var step = node ?? StepOf(frame.Parent, from);
        return frame.Work is Binding bare ? new(bare, step, StepKind.Bare)
            : node is not null && frame.IsAtStart ? node
            : Linked(frame, step);

        static Step? Linked(Frame frame, Step? step) => frame.Running().Aggregate(step, (parent, binding) => new(binding, parent, StepKind.Bare));
    }

    // No tracked build runs on this thread, but the view or the execution context may belong to one that runs on another.
    private static Step? FromElsewhere(Node? view)
    {
        var flowing = _flowing.Value is { IsBuilding: true } node ? node : null;
        if (view is { IsBuilding: true } && (flowing is null || view.IsWithin(flowing)))
        {
            return view.IsAsync ? view : new Step(view.Binding, view, StepKind.Handoff);
        }

        var asker = flowing is null ? null : new Step(flowing.Binding, flowing, StepKind.Handoff);
        return view is { IsBuilding: false } ? new Step(view.Binding, asker, StepKind.Kept) : asker;
    }

    /// <summary>Makes a build known to the tasks and threads that its provider starts, until it is disposed. The default value does nothing.</summary>
    public readonly struct Flowing : IDisposable
    {
        private readonly ExecutionContext? _before;
        private readonly ExecutionContext? _during;
        private readonly Node? _outer;
        private readonly bool _isSet;

        public Flowing(Node node)
        {
            (_before, _outer, _isSet) = (ExecutionContext.Capture(), _flowing.Value, true);
            node.MarkFlowing();
            _flowing.Value = node;
            _during = ExecutionContext.Capture();
        }

        public void Dispose()
        {
            if (!_isSet)
            {
                return;
            }

            // Putting the old context back allocates nothing, but would also undo what the provider itself has set.
            if (_before is not null && ExecutionContext.Capture() == _during)
            {
                ExecutionContext.Restore(_before);
            }
            else
            {
                _flowing.Value = _outer;
            }
        }
    }
}
