namespace Do;

/// <summary>The errors of building a service.</summary>
internal static class BuildErrors
{
    /// <summary>Do's own errors have their path already, and pass through every provider as they are.</summary>
    public static bool NeedsWrapping(Exception error) => error is not InjectorException && !UsageErrors.IsClosed(error);

    public static Exception Wrap(Step step, Exception error)
    {
        // Task.Wait and Task.Result put this shell around the error of a worker that invoked a service.
        if (error is AggregateException { InnerExceptions: [var only] } && !NeedsWrapping(only))
        {
            return only;
        }

        return Threw(Step.PathOf(step), step.Binding, error);
    }

    public static ProviderException Threw(IReadOnlyList<ServiceKey> path, Binding binding, Exception error)
    {
        var text = new ErrorText(path);
        text.Cause($"The {Role(binding)} of {text[binding.Key]} threw {TypeNames.OfInstance(error)}: {error.Message}")
            .Line($"It was registered at {binding.Definition.Source}. See the inner exception; the next call tries again.");
        return new(text, error);
    }

    public static InjectorException Null(Step step)
    {
        if (step is Node { Binding.Definition: PlaceholderDefinition } placeholder)
        {
            return LookupErrors.NotSupplied(placeholder);
        }

        var text = new ErrorText(Step.PathOf(step));
        text.Cause($"The {Role(step.Binding)} of {text[step.Binding.Key]} returned null.")
            .Line($"It was registered at {step.Binding.Definition.Source}.")
            .Line($"Return an instance. For an optional service, leave it unregistered and use {nameof(Injector.TryInvoke)}.");
        return new ProviderException(text, null);
    }

    public static InjectorException TooDeep(Step step)
    {
        var path = Step.PathOf(step);
        return new(new ErrorText(path)
            .Cause($"The chain of dependencies is too deep: it was stopped at {path.Count} services, before the stack could overflow.")
            .Line($"Invoke the deepest services first, or shorten the chain with Defer."));
    }

    /// <summary>A loop that ends in a wait. The steps lead from the awaited build to the asker.</summary>
    public static CircularDependencyException Cycle(Step asker, List<Step> loop)
    {
        // Start the loop at the first of its members that this caller reached.
        var chain = asker.Lineage().Reverse().ToList();
        var members = loop.ToHashSet();
        var entry = chain.FindIndex(step => step.Kind != StepKind.Handoff && members.Contains(step));
        var start = entry < 0 ? 0 : loop.IndexOf(chain[entry]);

        // Both are read up to that member, because a decorator just before it is the same service.
        var (prefix, lap) = (Step.KeysOf(chain.Take(entry + 1)).SkipLast(1).ToList(), Step.KeysOf([.. loop.Skip(start), .. loop.Take(start + 1)]));
        var keys = lap.Count > 1 ? lap[..^1] : lap;

        // The caller may have come in at a transient, which the loop then reached as another build.
        var overlap = 0;
        while (overlap < Math.Min(prefix.Count, keys.Count) && prefix[^(overlap + 1)] == keys[^(overlap + 1)])
        {
            overlap++;
        }

        return Cycle(prefix[..^overlap], [.. keys[^overlap..], .. keys[..^overlap]]);
    }

    /// <summary>A transient that is its own ancestor. Links may have gone round several times, so the first lap is shown.</summary>
    public static CircularDependencyException Recursion(Step asker, Binding binding)
    {
        var path = Step.PathOf(asker, binding);
        var seen = new HashSet<ServiceKey>();
        var end = path.FindIndex(key => !seen.Add(key));
        end = end < 0 ? path.Count : end;
        var start = path.IndexOf(end < path.Count ? path[end] : binding.Key);
        return Cycle(path[..start], path[start..end]);
    }

    public static CircularDependencyException Cycle(IReadOnlyList<ServiceKey> prefix, IReadOnlyList<ServiceKey> loop)
    {
        var text = new ErrorText([.. prefix, .. loop, loop[0]]);
        text.Cause($"{text[loop[0]]} depends on itself: {ErrorText.Join([.. text.Path.Skip(prefix.Count)])}.")
            .Line($"Remove one of these dependencies, or take it with Defer and read it after the build.");
        return new(text) { Loop = loop };
    }

    public static LifetimeMismatchException Mismatch(Injector from, Binding binding)
    {
        var captor = from.Asker?.Holder is { Lifetime: Lifetime.Singleton } holder ? holder.Binding.Key : (ServiceKey?)null;
        return Mismatch(Step.PathOf(Trail.Asker(from), binding), binding, captor);
    }

    public static LifetimeMismatchException Mismatch(IReadOnlyList<ServiceKey> path, Binding binding, ServiceKey? captor)
    {
        var text = new ErrorText(path, captor is null ? [] : [captor.Value]);
        var subject = $"{(binding.IsHosted ? "The host's " : "")}{text[binding.Key]} is {(binding.Origin is PlaceholderDefinition ? "a placeholder" : "scoped")}";
        if (captor is { } singleton)
        {
            text.Cause($"{subject}, so the singleton {text[singleton]} cannot depend on it: it would outlive the scope.")
                .Line($"Register {text[singleton]} with ProvideScoped, or have it open a scope for each use with {nameof(Injector.CreateScope)}.");
        }
        else
        {
            text.Cause($"{subject}, and was invoked from the root injector, outside any scope.")
                .Line($"Open a scope with {nameof(Injector.CreateScope)}, and invoke it from that.");
        }

        return new(text) { Captor = captor };
    }

    public static InjectorException NotAwaited(Step? asker, Binding binding, Lifetime lifetime)
    {
        var text = new ErrorText(Step.PathOf(asker, binding));
        text.Cause($"{text[binding.Key]} has an async provider and is not built yet, so {nameof(Injector.Invoke)} cannot return it.");
        return new(lifetime == Lifetime.Singleton && asker?.Build is not { IsAwaited: true }
            ? text.Line($"Await {nameof(Injector.InvokeAsync)} in place of {nameof(Injector.Invoke)}, or await StartAsync first.")
            : text.Line($"Await {nameof(Injector.InvokeAsync)} for it. A provider that needs it must be async to do so."));
    }

    private static string Role(Binding binding) => binding.Definition is DecoratorDefinition ? "decorator" : "provider";
}
