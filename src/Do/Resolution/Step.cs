namespace Do;

/// <summary>One link in the chain of who asked for what. Paths, cycles and waits are all read from these chains.</summary>
internal class Step(Binding binding, Step? parent, StepKind kind)
{
    public Binding Binding { get; } = binding;

    /// <summary>Who asked. A <see cref="Node"/> lets go of it when its build ends.</summary>
    public Step? Parent => Content as Step;

    public StepKind Kind { get; } = kind;

    /// <summary>The nearest tracked build that is still running.</summary>
    public Node? Build
    {
        get
        {
            var step = this;
            while (step is { Kind: not StepKind.Build })
            {
                step = step.Parent;
            }

            return step is Node { IsBuilding: true } node ? node : null;
        }
    }

    /// <summary>Whether this is a synchronous provider under <c>InvokeAsync</c>, which may wait for an async singleton.</summary>
    public bool MayBlock => Build is { IsAwaited: true } && Binding.Definition.CanBuild;

    /// <summary>The parent, and in a node that is built the instance. One field serves both, because every request allocates nodes.</summary>
    protected object? Content { get; set; } = parent;

    /// <summary>This step and its ancestors, innermost first.</summary>
    public IEnumerable<Step> Chain()
    {
        for (var step = this; step is not null; step = step.Parent)
        {
            yield return step;
        }
    }
}

internal enum StepKind : byte
{
    /// <summary>A <see cref="Node"/>.</summary>
    Build,

    /// <summary>A transient that is running untracked.</summary>
    Shortcut,

    /// <summary>Work on another thread that the parent started. Whether the parent waits for it is not known.</summary>
    Handoff,

    /// <summary>A built service that calls through the injector it kept. It is part of a path, but of no cycle.</summary>
    Kept,
}
