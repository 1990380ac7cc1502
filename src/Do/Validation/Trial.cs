namespace Do;

/// <summary>Builds every service of a throw-away clone, one at a time, and notes what fails.</summary>
internal sealed class Trial
{
    private readonly Scope _scope;
    private readonly Findings _findings;
    private readonly TrialFailures _failures = new();
    private readonly HashSet<Binding> _tried = [];

    private Trial(Scope clone, Findings findings)
    {
        clone.Tree.TrialHook = _failures;

        // Scoped services need a scope, and so do transients, which the root would not dispose.
        (_scope, _findings) = (Stops.OpenScope(clone, "validation"), findings);
    }

    public static async Task RunAsync(Scope source, Findings findings, CancellationToken token)
    {
        var options = source.Tree.Options;
        var clone = Cloning.Clone(source, new() { ShutdownTimeout = options.ShutdownTimeout, TimeProvider = options.TimeProvider });
        try
        {
            var trial = new Trial(clone, findings);
            foreach (var binding in Lookup.Effective(clone).Where(RunsUserCode).ToList())
            {
                await trial.CheckAsync(binding, token).ConfigureAwait(false);
            }
        }
        finally
        {
            // The caller's token may be the very reason, so the services get their full time.
            await clone.Injector.ShutdownAsync(CancellationToken.None).ConfigureAwait(false);
        }
    }

    private static bool RunsUserCode(Binding binding) => binding.Definition is not (ValueDefinition or PlaceholderDefinition or AliasDefinition);

    private static bool IsPlaceholder(Exception? error)
    {
        while (error is not (null or ServiceNotFoundException { IsPlaceholder: true }))
        {
            error = error.InnerException;
        }

        return error is not null;
    }

    private async Task CheckAsync(Binding first, CancellationToken token)
    {
        var pending = new Stack<Binding>(!first.IsProven && _tried.Add(first) ? [first] : []);
        while (pending.TryPop(out var binding))
        {
            var error = _failures.Find(binding.Origin, _scope) as InjectorException ?? await BuildAsync(binding, token).ConfigureAwait(false);
            if (error is null)
            {
                continue;
            }

            if (_failures.MayPass(error) && ClaimDeeper(error.Keys) is { } deeper)
            {
                pending.Push(binding);
                pending.Push(deeper);
                continue;
            }

            _failures.Settle(binding.Origin, _scope, error);
            if (IsPlaceholder(error))
            {
                _findings.LeaveUnchecked(binding);
            }
            else
            {
                _findings.Add(error);
                _failures.IsBrief = _findings.IsLong;
            }
        }
    }

    // The last service may have been tried and failed, and the stack may run out just before its failure is repeated.
    private Binding? ClaimDeeper(IReadOnlyList<ServiceKey> path) => path.Count == 0
        ? null
        : new[] { path[^1], path[path.Count / 2] }.Select(key => Lookup.FindExact(_scope, key)).FirstOrDefault(binding => binding is not null && _tried.Add(binding));

    private async Task<InjectorException?> BuildAsync(Binding binding, CancellationToken token)
    {
        try
        {
            await AsyncResolver.ResolveAsync(_scope.Injector, binding, asInner: false, token).ConfigureAwait(false);
            token.ThrowIfCancellationRequested();
            return null;
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            token.ThrowIfCancellationRequested();
            return error as InjectorException ?? BuildErrors.Threw([binding.Key], binding, error);
        }
    }
}
