namespace Do;

/// <summary>
/// What generated code lets the injector know in advance of a proven scoped or transient service of the root: that its provider
/// makes certain calls, at once, and does not keep its injector. A plan never changes, and holds for one <see cref="ScopeTree.Epoch"/>.
/// </summary>
internal sealed class Plan
{
    // Inert transients run unguarded, so their depth needs a bound.
    private const int MostHeight = 16;

    private readonly SmallSet _singletons;
    private readonly int _height = 1;

    private Plan(Binding binding, int epoch) => (Binding, Epoch) = (binding, epoch);

    private Plan(Binding binding, int epoch, int depth)
        : this(binding, epoch)
    {
        var definition = binding.Definition;
        if (binding.IsAlias || binding.IsValue || binding.IsRetired || definition is DecoratorDefinition or PlaceholderDefinition
            || definition is not { CanBuild: true, Viewpoint: null, Dependencies: { Length: <= SmallSet.ArrayLimit } dependencies })
        {
            return;
        }

        var parts = new List<Plan>();
        foreach (var (key, kind) in dependencies)
        {
            switch (kind == DependencyKind.Required ? Lookup.FindExact(binding.Scope, key) : null)
            {
                case { IsAlias: false, Lifetime: Lifetime.Singleton, Node: { IsLive: true } node }:
                    _singletons.Add(node);
                    break;
                case { IsAlias: false, Lifetime: Lifetime.Singleton } or { IsAlias: false, IsProven: false }:
                    // The general path is about to build it, and the next call can try again.
                    Epoch--;
                    return;
                case { IsProven: true } part when part.Lifetime == definition.Lifetime:
                    parts.Add(depth < MostHeight ? Of(part, depth + 1) : new(part, epoch));
                    break;
                default:
                    return;
            }
        }

        Provider = definition.MakeShortcut(binding);
        Parts = [.. parts];
        _height += parts.Count == 0 ? 0 : parts.Max(part => part._height);
        IsInert = definition.Declaration.IsInert && !definition.Options.HasHooks && _height <= MostHeight && parts.TrueForAll(part => part.IsInert);
        Members = IsInert && definition.Lifetime == Lifetime.Scoped ? Batch.MembersOf(this) : null;
    }

    public Binding Binding { get; }

    public int Epoch { get; }

    /// <summary>The provider, or null if the service takes the general path.</summary>
    public Func<Injector, object?>? Provider { get; }

    /// <summary>The nodes of the singletons that it invokes. They are the same for every scope, so their edges are made here once.</summary>
    public SmallSet Singletons => _singletons;

    /// <summary>The plans of the rest that it invokes, which have its own lifetime.</summary>
    public Plan[] Parts { get; } = [];

    /// <summary>Whether it and all its parts only call constructors that store their arguments, and so cannot fail, block or call back.</summary>
    public bool IsInert { get; }

    /// <summary>What a <see cref="Batch"/> builds for it, or null if it cannot be built in one.</summary>
    public Plan[]? Members { get; }

    /// <summary>Runs the provider for a node. If a singleton was displaced meanwhile, the provider may have got its successor.</summary>
    public object? Run(Node node)
    {
        var instance = Provider!(node.Scope.Injector);
        if (Epoch != node.Scope.Tree.Epoch && !Array.TrueForAll(_singletons.ToArray<Node>(), singleton => singleton.IsLive))
        {
            node.EnsureRare().IsStale = true;
        }

        return instance;
    }

    /// <summary>Returns the current plan of a proven binding.</summary>
    public static Plan Of(Binding binding, int depth = 0)
    {
        // Read first, so that a change while the plan is made leaves it outdated.
        var epoch = binding.Scope.Tree.Epoch;
        if (binding.Plan is { } plan && plan.Epoch == epoch)
        {
            return plan;
        }

        // An override may have closed a loop, which ends at this empty plan.
        binding.Plan = new(binding, epoch);
        binding.Plan = plan = new(binding, epoch, depth);
        if (plan.IsInert && binding is { Hooks: HookKinds.None, Lifetime: Lifetime.Transient } && !BuildWatch.IsListening(binding.Scope.Tree))
        {
            PlannedBuilds.AllowDirect(plan);
        }

        return plan;
    }
}
