namespace Do;

/// <summary>One link in the chain of who asked for what. Paths, cycles and waits are all read from these chains.</summary>
internal class Step(Binding binding, Step? parent, StepKind kind)
{
    public readonly Binding Binding = binding;

    /// <summary>Who asked. A <see cref="Node"/> lets go of it when its build ends.</summary>
    public Step? Parent => Content as Step;

    public readonly StepKind Kind = kind;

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
    protected object? Content = parent;

    /// <summary>The keys of a chain of builds, outermost first.</summary>
    public static List<ServiceKey> PathOf(Step? asker) => KeysOf(asker?.Lineage().Reverse() ?? []);

    /// <summary>The path of a request for a binding.</summary>
    public static List<ServiceKey> PathOf(Step? asker, Binding binding) => PathOf(new Step(binding, asker, StepKind.Kept));

    /// <summary>The keys of the steps. A decorator and what it wraps count as one.</summary>
    public static List<ServiceKey> KeysOf(IEnumerable<Step> steps)
    {
        var keys = new List<ServiceKey>();
        Binding? outer = null;
        foreach (var binding in steps.Where(step => step.Kind != StepKind.Handoff).Select(step => step.Binding))
        {
            if (outer is not { Definition: DecoratorDefinition } || outer.Key != binding.Key || (outer.Inner != binding && outer.Scope == binding.Scope && !binding.IsHosted))
            {
                keys.Add(binding.Key);
            }

            outer = binding;
        }

        return keys;
    }

    /// <summary>Whether this is the given step, or runs on its behalf.</summary>
    public bool IsWithin(Step ancestor) => Lineage().Contains(ancestor);

    /// <summary>This step and its ancestors, innermost first.</summary>
    public IEnumerable<Step> Lineage()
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

    /// <summary>A linked transient or a service of the host, which has no node.</summary>
    Bare,

    /// <summary>Work on another thread that the parent started. Whether the parent waits for it is not known.</summary>
    Handoff,

    /// <summary>A built service that calls through the injector it kept. It is part of a path, but of no cycle.</summary>
    Kept,
}
