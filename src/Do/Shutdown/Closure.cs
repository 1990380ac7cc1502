namespace Do;

/// <summary>The one shutdown of a scope, as those who call while it runs, or after it, see it.</summary>
internal sealed class Closure(Teardown? teardown)
{
    /// <summary>Who is closing the scope, or null if that is the quick way of <see cref="Disposal"/>.</summary>
    public Teardown? Teardown { get; } = teardown;

    public TaskCompletionSource<ShutdownReport> Report { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

    /// <summary>Marks the scope closed, lets go of what it held, and releases those who wait.</summary>
    public static void Complete(Scope scope, ShutdownReport report)
    {
        ChildScopes.Remove(scope);
        Closure? closure;
        using (scope.Gate.Enter())
        {
            scope.State = ScopeState.Closed;
            if (!scope.Tree.HasStragglers)
            {
                scope.Nodes.Clear();
            }

            closure = report == ShutdownReport.Empty ? scope.Rare?.Closure : scope.EnsureRare().Closure ??= new(null);
        }

        closure?.Report.SetResult(report);
    }
}
