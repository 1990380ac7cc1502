namespace Do;

/// <summary>
/// Lets a proven scoped service be built without a view of its own. That is sound when generated code vouches that the provider
/// only makes certain calls, at once, and does not keep its injector. Its singletons are then the same for every scope, so their
/// edges are made here once; its other calls miss the hot path, and are recorded through the trail.
/// A plan holds until the next change to the root's graph.
/// </summary>
internal sealed class Plan
{
    private readonly int _epoch;
    private readonly Func<Injector, object?>? _provider;
    private readonly SmallSet _singletons;

    private Plan(Binding binding)
    {
        var root = binding.Scope;

        // Read first, so that a change during the rest makes the plan outdated.
        _epoch = root.Tree.Epoch;
        if (binding is not { IsAlias: false, IsRetired: false, Definition: { CanBuild: true, Viewpoint: null, Dependencies: { } dependencies } }
            || binding.Definition is DecoratorDefinition or PlaceholderDefinition || dependencies.Length > SmallSet.ArrayLimit)
        {
            return;
        }

        foreach (var (key, kind) in dependencies)
        {
            switch (kind == DependencyKind.Required ? Lookup.FindExact(root, key) : null)
            {
                case { Lifetime: Lifetime.Singleton, IsAlias: false, Node: { IsLive: true } node }:
                    _singletons.Add(node);
                    break;
                case { Lifetime: Lifetime.Singleton, IsAlias: false }:
                    // The general path is about to rebuild it, and the next scope can try again.
                    _epoch--;
                    return;
                case { Lifetime: Lifetime.Scoped }:
                    break;
                default:
                    return;
            }
        }

        _provider = binding.Definition.MakeShortcut(binding);
    }

    /// <summary>
    /// Returns the scope's instance of a root's scoped service, or null if it takes the general path.
    /// <paramref name="from"/> is the scope's own injector, and has the root's table.
    /// </summary>
    public static object? TryResolve(Injector from, Scope scope, Binding binding)
    {
        var plan = binding.Plan;
        if (plan?._epoch != scope.Tree.Epoch)
        {
            plan = binding.Plan = binding.IsProven ? new Plan(binding) : null;
        }

        var trail = Trail.Current;
        var newest = scope.Nodes.Newest;
        if (plan?._provider is not { } provider || trail.IsFull || BuildWatch.IsListening(scope.Tree)
            || scope.Nodes.Latest(binding, Lifetime.Scoped) is not null)
        {
            return null;
        }

        var caller = trail.Top as Node;
        var node = Node.NewPlanned(scope, binding, caller ?? Trail.Asker(from), plan._singletons);
        using (scope.Gate.Enter())
        {
            // A change that comes after this finds the node by its edges. One that came before has moved the epoch or the table.
            if (scope.Nodes.Newest != newest || plan._epoch != scope.Tree.Epoch || from.Table == BindingTable.None
                || scope.Rare?.Dependents is not null || !scope.IsOpenToRoot)
            {
                return null;
            }

            scope.Nodes.Add(node);
        }

        var instance = Builder.Run(node, trail, provider);
        return caller is null || !caller.IsPlannedIn(scope) || Dependencies.Record(caller, node, asInner: false) ? instance : null;
    }
}
