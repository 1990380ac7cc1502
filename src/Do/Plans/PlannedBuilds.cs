namespace Do;

/// <summary>The ways of building that a <see cref="Plan"/> opens. Each gives way to the general path when anything is unusual.</summary>
internal static class PlannedBuilds
{
    /// <summary>
    /// Returns the scope's instance of a proven scoped service, built without a view of its own, or null for the general path.
    /// <paramref name="from"/> has the root's table, so its singletons are hits; its other calls are recorded through the trail.
    /// </summary>
    public static object? TryScoped(Injector from, Scope scope, Binding binding)
    {
        var plan = Plan.Of(binding);
        if (plan.Provider is null || BuildWatch.IsListening(scope.Tree))
        {
            return null;
        }

        if (plan.Members is not null && scope.Nodes.IsEmpty && scope.Tree.Host is null)
        {
            return Batch.TryBuild(from, scope, plan);
        }

        // A planned build that is in flight would have made nodes of the batch, so this hit has no edge to record.
        return scope.Nodes.Batch?.Find(binding) ?? TryBuild(from, scope, plan);
    }

    /// <summary>Lets an inert transient run with no guard at all, from the root and from plain scopes, until the next change.</summary>
    public static void AllowDirect(Plan plan)
    {
        var binding = plan.Binding;
        var root = binding.Scope;
        using (root.Gate.Enter())
        {
            if (plan.Epoch == root.Tree.Epoch && binding is { Direct: null, IsRetired: false, IsHidden: false })
            {
                binding.Shortcut = binding.Direct = plan.Provider;
                (root.Tree.Direct ??= []).Add(binding);
            }
        }
    }

    private static object? TryBuild(Injector from, Scope scope, Plan plan)
    {
        var trail = Trail.Current;
        var newest = scope.Nodes.Newest;
        if (trail.IsFull || scope.Nodes.Latest(plan.Binding, Lifetime.Scoped) is not null)
        {
            return null;
        }

        var caller = trail.Top as Node;
        var node = Node.NewPlanned(scope, plan.Binding, caller ?? Trail.Asker(from), plan.Singletons);
        using (scope.Gate.Enter())
        {
            if (scope.Nodes.Newest != newest || !Holds(plan, scope))
            {
                return null;
            }

            scope.Nodes.Add(node);
        }

        var instance = Builder.Run(node, trail, plan);
        return caller is null || !caller.IsPlannedIn(scope) || Dependencies.Record(caller, node, asInner: false) ? instance : null;
    }

    /// <summary>
    /// The caller holds the scope's gate. A change that comes later finds the nodes by their edges, and one that came before has
    /// moved the epoch or taken the scope's table away.
    /// </summary>
    public static bool Holds(Plan plan, Scope scope) =>
        plan.Epoch == scope.Tree.Epoch && scope.Injector.Table != BindingTable.None && scope.Rare?.Dependents is null && scope.IsOpenToRoot;
}
