namespace Do;

/// <summary>Finds the faults that declared dependencies show, and runs no provider. No walk recurses, so any depth works.</summary>
internal sealed class DeclaredCheck(Scope scope, Findings findings)
{
    // How many of the services that lead to a fault its path keeps. Whole paths of a long chain would take quadratic space.
    private const int LongestApproach = 40;

    private readonly Dictionary<(Binding, Scope), Vertex> _known = [];
    private readonly List<Vertex> _vertices = [];
    private readonly List<Vertex> _path = [];
    private readonly AliasLifetimes _lifetimes = new();

    public static void Run(Scope scope, List<Binding> bindings, Findings findings)
    {
        var check = new DeclaredCheck(scope, findings);
        bindings.ForEach(binding => check.Reach(binding, scope));
        for (var i = 0; i < check._vertices.Count; i++)
        {
            check.Walk(check._vertices[i]);
        }

        check.FindMismatches();
    }

    // A decorator and the parent scope's service that it wraps count as one.
    private static List<ServiceKey> KeysOf(List<Vertex> path) =>
        [.. path.Where((vertex, i) => i == 0 || vertex.Binding.Key != path[i - 1].Binding.Key).Select(vertex => vertex.Binding.Key)];

    private Vertex Reach(Binding binding, Scope from)
    {
        var lifetime = _lifetimes.Of(binding, from);
        var home = lifetime switch { Lifetime.Singleton => binding.Scope, Lifetime.Scoped => scope, _ => from };
        if (!_known.TryGetValue((binding, home), out var vertex))
        {
            _vertices.Add(_known[(binding, home)] = vertex = new(binding, home, lifetime));
        }

        return vertex;
    }

    // Depth first, along the edges that every build takes. One that leads back into the path closes a loop.
    private void Walk(Vertex start)
    {
        Enter(start);
        while (_path is [.., var vertex])
        {
            if (vertex.NextEdge == vertex.Edges.Count)
            {
                vertex.Depth = -1;
                _path.RemoveAt(_path.Count - 1);
            }
            else if (vertex.Edges[vertex.NextEdge++] is (var target, not (DependencyKind.Deferred or DependencyKind.Conditional)))
            {
                if (target.Depth >= 0)
                {
                    findings.Add(BuildErrors.Cycle(Approach(target.Depth), KeysOf(_path[target.Depth..])));
                }

                Enter(target);
            }
        }
    }

    private void Enter(Vertex vertex)
    {
        if (vertex.IsEntered)
        {
            return;
        }

        (vertex.IsEntered, vertex.Depth) = (true, _path.Count);
        _path.Add(vertex);
        foreach (var definition in vertex.Binding.Layers().Select(layer => layer.Definition))
        {
            Array.ForEach(definition.KnownDependencies, dependency => Follow(vertex, definition.Viewpoint, dependency));
            if (definition is DecoratorDefinition { Inner: null } && Lookup.FindExact(vertex.Binding.Scope.Parent!, definition.Key) is { } inherited)
            {
                Connect(vertex, inherited, DependencyKind.Required);
            }
        }
    }

    private void Follow(Vertex vertex, ModuleInfo? module, Dependency dependency)
    {
        var (key, kind) = dependency;
        if (kind == DependencyKind.All)
        {
            foreach (var member in Lookup.All(vertex.Home, module, key.Type))
            {
                Connect(vertex, member, kind);
            }
        }
        else if (Lookup.Find(vertex.Home, module, key) is { } binding)
        {
            Connect(vertex, binding, kind);
        }
        else if (scope.Tree.Host is { } host && host.Has(key))
        {
            if (vertex.Home.Parent is null && host.IsScoped(key))
            {
                vertex.HostScoped.Add(dependency);
            }
        }
        else if (kind != DependencyKind.Optional)
        {
            if (kind == DependencyKind.Conditional)
            {
                findings.LeaveUnchecked(vertex.Binding);
            }
            else if (!findings.HasMissing(key))
            {
                findings.Add(LookupErrors.Missing(vertex.Home, module, [.. Approach(_path.Count), key]));
            }
        }
    }

    private void Connect(Vertex source, Binding binding, DependencyKind kind)
    {
        var target = Reach(binding, source.Home);
        source.Edges.Add((target, kind));
        target.Users.Add(source);
    }

    private List<ServiceKey> Approach(int end) => KeysOf(_path[Math.Max(0, end - LongestApproach)..end]);

    // Marking what needs a scope first means that a sound graph is walked once, and not once for each singleton.
    private void FindMismatches()
    {
        var needScope = _vertices.Where(vertex => vertex.Lifetime == Lifetime.Scoped || vertex is { Lifetime: Lifetime.Transient, HostScoped.Count: > 0 }).ToHashSet();
        var pending = new Queue<Vertex>(needScope);
        while (pending.TryDequeue(out var vertex))
        {
            foreach (var user in vertex.Users.Where(user => user.Lifetime == Lifetime.Transient && needScope.Add(user)))
            {
                pending.Enqueue(user);
            }
        }

        foreach (var singleton in _vertices.Where(vertex => vertex.Lifetime == Lifetime.Singleton
            && (vertex.HostScoped.Count > 0 || vertex.Edges.Exists(edge => needScope.Contains(edge.Target)))))
        {
            FindCaptives(singleton, needScope);
        }
    }

    private void FindCaptives(Vertex singleton, HashSet<Vertex> needScope)
    {
        var reachedFrom = new Dictionary<Vertex, Vertex>();
        var pending = new Queue<Vertex>([singleton]);
        while (pending.TryDequeue(out var vertex))
        {
            if (vertex.Lifetime == Lifetime.Scoped)
            {
                findings.Add(BuildErrors.Mismatch(PathTo(vertex), vertex.Binding, singleton.Binding.Key));
                continue;
            }

            foreach (var (key, kind) in vertex.HostScoped)
            {
                if (kind == DependencyKind.Conditional)
                {
                    findings.LeaveUnchecked(singleton.Binding);
                }
                else
                {
                    findings.Add(HostServices.Mismatch([.. PathTo(vertex), key], singleton.Binding.Key));
                }
            }

            foreach (var (target, kind) in vertex.Edges.Where(edge => needScope.Contains(edge.Target)))
            {
                if (kind == DependencyKind.Conditional)
                {
                    findings.LeaveUnchecked(singleton.Binding);
                }
                else if (reachedFrom.TryAdd(target, vertex))
                {
                    pending.Enqueue(target);
                }
            }
        }

        List<ServiceKey> PathTo(Vertex end)
        {
            var path = new List<Vertex>();
            for (var step = end; step is not null; step = reachedFrom.GetValueOrDefault(step))
            {
                path.Add(step);
            }

            path.Reverse();
            return KeysOf(path);
        }
    }

    /// <summary>A binding, with the scope that its provider invokes from. A transient has one for each scope that reaches it.</summary>
    private sealed class Vertex(Binding binding, Scope home, Lifetime lifetime)
    {
        public Binding Binding { get; } = binding;

        public Scope Home { get; } = home;

        public Lifetime Lifetime { get; } = lifetime;

        public List<(Vertex Target, DependencyKind Kind)> Edges { get; } = [];

        public List<Vertex> Users { get; } = [];

        /// <summary>The host's scoped services that it would invoke from the root.</summary>
        public List<Dependency> HostScoped { get; } = [];

        public bool IsEntered { get; set; }

        public int NextEdge { get; set; }

        /// <summary>Its place in the walk's path, or -1 if it is not in it.</summary>
        public int Depth { get; set; } = -1;
    }
}
