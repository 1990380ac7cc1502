using Do.CompilerServices;

namespace Do;

/// <summary>Finds the faults that declared dependencies show, and runs no provider. No walk recurses, so any depth works.</summary>
internal sealed class DeclaredCheck(Scope scope, Findings findings)
{
    // How many of the services that lead to a fault its path keeps. Whole paths of a long chain would take quadratic space.
    private const int LongestApproach = 40;

    private readonly Dictionary<(Binding, Scope), DeclaredService> _known = [];
    private readonly List<DeclaredService> _vertices = [];
    private readonly List<DeclaredService> _path = [];

    public static void Run(Scope scope, List<Binding> bindings, Findings findings)
    {
        var check = new DeclaredCheck(scope, findings);
        bindings.ForEach(binding => check.Reach(binding, scope));
        for (var i = 0; i < check._vertices.Count; i++)
        {
            check.Walk(check._vertices[i]);
        }

        CaptiveCheck.Run(check._vertices, findings);
    }

    private DeclaredService Reach(Binding binding, Scope from)
    {
        var lifetime = binding.LifetimeIn(from);
        var home = lifetime switch { Lifetime.Singleton => binding.Scope, Lifetime.Scoped => scope, _ => from };
        if (!_known.TryGetValue((binding, home), out var vertex))
        {
            _vertices.Add(_known[(binding, home)] = vertex = new(binding, home, lifetime));
        }

        return vertex;
    }

    // Depth first, along the edges that every build takes. One that leads back into the path closes a loop.
    private void Walk(DeclaredService start)
    {
        Enter(start);
        while (_path is [.., var vertex])
        {
            if (vertex.NextEdge == vertex.Edges.Count)
            {
                vertex.Depth = -1;
                _path.RemoveAt(_path.Count - 1);
            }
            else if (vertex.Edges[vertex.NextEdge++] is (var target, not (NeedKind.Deferred or NeedKind.DeferredOptional or NeedKind.Conditional)))
            {
                if (target.Depth >= 0)
                {
                    findings.Add(BuildErrors.Cycle(Approach(target.Depth), DeclaredService.KeysOf(_path[target.Depth..])));
                }

                Enter(target);
            }
        }
    }

    private void Enter(DeclaredService vertex)
    {
        if (vertex.IsEntered)
        {
            return;
        }

        (vertex.IsEntered, vertex.Depth) = (true, _path.Count);
        _path.Add(vertex);
        foreach (var definition in vertex.Binding.Layers().Select(layer => layer.Definition))
        {
            foreach (var need in definition.KnownNeeds)
            {
                Follow(vertex, definition.Viewpoint, need);
            }

            if (definition is DecoratorDefinition { Inner: null } && Lookup.Inherited(vertex.Binding.Scope, definition.Key) is { } inherited)
            {
                Connect(vertex, inherited, NeedKind.Required);
            }
        }
    }

    private void Follow(DeclaredService vertex, ModuleInfo? module, Need need)
    {
        var targets = Lookup.Targets(vertex.Home, module, need).ToList();
        targets.ForEach(target => Connect(vertex, target, need.Kind));
        if (targets.Count == 0 && need.Kind == NeedKind.Conditional)
        {
            findings.LeaveUnchecked(vertex.Binding);
        }
        else if (targets.Count == 0 && need.Kind is NeedKind.Required or NeedKind.Deferred && !findings.HasMissing(need.Key))
        {
            findings.Add(LookupErrors.Missing(vertex.Home, module, [.. Approach(_path.Count), need.Key], findings.IsLong));
        }
    }

    private void Connect(DeclaredService source, Binding binding, NeedKind kind)
    {
        var target = Reach(binding, source.Home);
        source.Edges.Add((target, kind));
        target.Users.Add(source);
    }

    private List<ServiceKey> Approach(int end) => DeclaredService.KeysOf(_path[Math.Max(0, end - LongestApproach)..end]);
}
