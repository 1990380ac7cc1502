using System.Runtime.ExceptionServices;

namespace Do;

/// <summary>
/// The one way to wait for another caller's build. A waiter is checked for a loop and listed in a single step, under one
/// process-wide lock, so of two that would wait for each other the second always sees the first. The lock is global because
/// a loop can span injectors; it is taken only by those about to wait, and never held while they do.
/// </summary>
internal static class Waits
{
    // A loop through work that a provider started is real only if the provider waits for that work. It gets this long to finish.
    private static readonly TimeSpan _benefitOfDoubt = TimeSpan.FromSeconds(1);
    private static readonly Lock _lock = new();

    /// <summary>Blocks until the build ends, and throws its error if it failed.</summary>
    public static void Wait(Step? asker, Node target)
    {
        if (!target.IsBuilding)
        {
            ThrowIfFailed(target);
            return;
        }

        var ended = target.WhenNoLonger(NodeState.Building);
        var waiter = Enter(asker, target, out var isSuspect);
        try
        {
            if (!Tasks.CanBlock)
            {
                throw BuildErrors.NotAwaited(asker, target.Binding, target.Lifetime);
            }

            if (isSuspect && !ended.Wait(_benefitOfDoubt))
            {
                ThrowIfLoop(asker!, target);
            }

            Trail.Current.Host?.Wait(target.Binding, () => ended);
            ended.Wait();
        }
        finally
        {
            Exit(waiter, target);
        }

        ThrowIfFailed(target);
    }

    public static async Task WaitAsync(Step? asker, Node target, CancellationToken token)
    {
        var ended = target.WhenNoLonger(NodeState.Building);
        var waiter = Enter(asker, target, out var isSuspect);
        try
        {
            if (isSuspect && !await ended.EndsWithinAsync(_benefitOfDoubt, token).ConfigureAwait(false) && !token.IsCancellationRequested)
            {
                ThrowIfLoop(asker!, target);
            }

            await ended.WaitAsync(token).ConfigureAwait(false);
        }
        finally
        {
            Exit(waiter, target);
        }

        ThrowIfFailed(target);
    }

    /// <summary>Whether a build of the binding cannot finish before the asker does.</summary>
    public static bool HoldsUp(Step asker, Binding binding) => FindLoop(asker, step => step.Binding == binding) is not null;

    private static List<Step>? FindLoop(Step asker, Predicate<Step> isTarget)
    {
        lock (_lock)
        {
            return Cycles.FindLoop(asker, isTarget);
        }
    }

    // A caller that is no part of a build holds nothing up, and needs no entry.
    private static Step? Enter(Step? asker, Node target, out bool isSuspect)
    {
        isSuspect = false;
        if (asker?.Build is null)
        {
            return null;
        }

        List<Step>? loop;
        lock (_lock)
        {
            loop = Cycles.FindLoop(asker, step => step == target);
            isSuspect = loop?.Exists(step => step.Kind == StepKind.Handoff) == true;
            if (loop is null || isSuspect)
            {
                (target.EnsureRare().Waiters ??= []).Add(asker);
                return asker;
            }
        }

        throw BuildErrors.Cycle(asker, loop);
    }

    private static void Exit(Step? waiter, Node target)
    {
        if (waiter is not null)
        {
            lock (_lock)
            {
                target.Rare!.Waiters!.Remove(waiter);
            }
        }
    }

    private static void ThrowIfLoop(Step asker, Node target)
    {
        if (FindLoop(asker, step => step == target) is { } loop)
        {
            throw BuildErrors.Cycle(asker, loop);
        }
    }

    private static void ThrowIfFailed(Node target)
    {
        if (target.Rare?.Failure is { } failure)
        {
            ExceptionDispatchInfo.Throw(failure);
        }
    }
}
