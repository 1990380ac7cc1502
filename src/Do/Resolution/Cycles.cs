namespace Do;

/// <summary>Finds loops among builds in flight.</summary>
internal static class Cycles
{
    // Async builds use no stack, so an endless chain of them, through ever new scopes, needs a limit of its own.
    private const int MaxDepth = 10_000;

    /// <summary>
    /// Throws if a transient is being built for itself in the scope. Nobody waits for a transient, so only its ancestors can tell.
    /// Without a scope, only the depth is checked.
    /// </summary>
    public static void CheckAncestors(Step? asker, Binding binding, Scope? scope)
    {
        var depth = 0;
        for (var step = asker; step is not null; step = step.Parent)
        {
            if (step.Binding == binding && step is Node { IsBuilding: true } node && node.Scope == scope)
            {
                throw BuildErrors.Recursion(asker!, binding);
            }

            if (++depth > MaxDepth)
            {
                throw BuildErrors.TooDeep(asker!);
            }
        }
    }

    /// <summary>
    /// Returns the steps from the target to the asker if the target cannot finish before the asker does. It searches
    /// backwards: a step holds up the one that started it, and those that wait for it. The caller holds the lock of <see cref="Waits"/>.
    /// </summary>
    public static List<Step>? FindLoop(Step asker, Predicate<Step> isTarget)
    {
        var heldUpBy = new Dictionary<Step, Step?> { [asker] = null };
        var pending = new Queue<Step>([asker]);
        while (pending.TryDequeue(out var step))
        {
            if (step is Node { IsBuilding: false })
            {
                continue;
            }

            if (isTarget(step))
            {
                var loop = new List<Step>();
                for (; step is not null; step = heldUpBy[step])
                {
                    loop.Add(step);
                }

                return loop;
            }

            foreach (var next in ((step as Node)?.Rare?.Waiters ?? []).Prepend(step.Parent))
            {
                if (next is not null && heldUpBy.TryAdd(next, step))
                {
                    pending.Enqueue(next);
                }
            }
        }

        return null;
    }
}
