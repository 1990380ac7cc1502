using System.Runtime.CompilerServices;

namespace Do;

/// <summary>
/// The providers that are running on one thread, outermost first. It tells who is asking even when a provider calls a
/// captured injector. Only its own thread touches it. Across threads and awaits, the execution context carries the build.
/// </summary>
internal sealed class Trail
{
    private const int UsualShortcutDepth = 32;

    private static readonly AsyncLocal<Node?> _flowing = new();

    [ThreadStatic]
    private static Trail? _current;

    // Each is a Node, or the Binding of a transient that took its shortcut.
    private Entry[] _entries = new Entry[UsualShortcutDepth];

    public static Trail Current => _current ?? Create();

    public int Depth { get; private set; }

    /// <summary>
    /// From this depth on, transients are tracked, which finds loops and checks the stack. It is zero until the thread has built
    /// one: a loop that hops between threads never gets deep on any of them, but it keeps needing new ones.
    /// </summary>
    public int ShortcutDepth { get; private set; }

    public bool IsFull => Depth >= ShortcutDepth;

    public bool IsNew => ShortcutDepth == 0;

    /// <summary>Whether the innermost provider is an untracked transient, which uses its caller's injector.</summary>
    public bool IsInShortcut => Top is Binding;

    /// <summary>The innermost tracked build.</summary>
    public Node? Innermost => TrackedDepth() is > 0 and var depth ? (Node?)_entries[depth - 1].Item : null;

    public object? Top => (uint)(Depth - 1) < (uint)_entries.Length ? _entries[Depth - 1].Item : null;

    /// <summary>Makes the build known to the tasks and threads that its provider starts.</summary>
    public static Flowing Flow(Node node) => new(node);

    /// <summary>The chain of builds on whose behalf the injector is being called, or null if there is none.</summary>
    public static Step? Asker(Injector from)
    {
        var trail = Current;
        var first = trail.TrackedDepth();
        var asker = first > 0 ? (Node)trail._entries[first - 1].Item! : FromElsewhere(from.Asker);
        for (; first < trail.Depth; first++)
        {
            asker = new Step((Binding)trail._entries[first].Item!, asker, StepKind.Shortcut);
        }

        return asker;
    }

    /// <summary>
    /// Like <see cref="Asker"/>, for a call that will not block this thread. A provider that completes a task may have that task's
    /// continuation run inside it, and such a caller is no part of the build. It has its own execution context, which gives it away.
    /// </summary>
    public static Step? AsyncAsker(Injector from)
    {
        var asker = Asker(from);
        var trail = Current;
        for (var i = trail.Depth - 1; i >= 0; i--)
        {
            if (trail._entries[i].Item is Node { Flows: true } node)
            {
                return _flowing.Value == node ? asker : FromElsewhere(from.Asker);
            }
        }

        // Without a build in the context there is no telling, so a loop gets the benefit of the doubt.
        return trail.Depth == 0 || asker == from.Asker ? asker : new Step(asker!.Binding, asker, StepKind.Handoff);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Push(int depth, object item)
    {
        if ((uint)depth >= (uint)_entries.Length)
        {
            Array.Resize(ref _entries, depth * 2);
        }

        _entries[depth].Item = item;
        Depth = depth + 1;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Pop(int depth)
    {
        _entries[depth].Item = null;
        Depth = depth;
    }

    public void AllowShortcuts() => ShortcutDepth = UsualShortcutDepth;

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static Trail Create() => _current = new();

    // The depth without the shortcuts on top.
    private int TrackedDepth()
    {
        var depth = Depth;
        while (depth > 0 && _entries[depth - 1].Item is Binding)
        {
            depth--;
        }

        return depth;
    }

    // No tracked build runs on this thread, but the view or the execution context may belong to one that runs on another.
    private static Step? FromElsewhere(Node? view)
    {
        var flowing = _flowing.Value is { IsBuilding: true } node ? node : null;
        if (view is { IsBuilding: true } && (flowing is null || view.Chain().Contains(flowing)))
        {
            return view.IsAsync ? view : new Step(view.Binding, view, StepKind.Handoff);
        }

        var asker = flowing is null ? null : new Step(flowing.Binding, flowing, StepKind.Handoff);
        return view is { IsBuilding: false } ? new Step(view.Binding, asker, StepKind.Kept) : asker;
    }

    /// <summary>Undoes <see cref="Flow"/> when it is disposed. The default value does nothing.</summary>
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

    // A struct, so that a store needs no array covariance check.
    private struct Entry
    {
        public object? Item;
    }
}
