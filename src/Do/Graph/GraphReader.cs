namespace Do;

/// <summary>Reads one <see cref="InjectorGraph"/> off a running injector. It stops no build, so each service is read at its own moment.</summary>
internal sealed class GraphReader
{
    private readonly Scope _viewer;
    private readonly List<GraphScope> _scopes = [];
    private readonly List<GraphModule> _modules = [];
    private readonly List<(Binding Binding, GraphService Service)> _entries = [];
    private readonly Dictionary<(Scope, ServiceKey), GraphService> _byKey = [];
    private readonly Dictionary<ServiceKey, GraphService> _hosted = [];
    private readonly ServiceNames _names;

    public GraphReader(Scope viewer, bool withDescendants)
    {
        _viewer = viewer;
        var levels = viewer.FromRoot().Concat(withDescendants ? viewer.WithDescendants().Skip(1) : [])
            .Select(scope => (Scope: scope, Bindings: scope.Registry?.All.Bindings ?? [])).ToList();
        var names = _names = new ServiceNames(levels.SelectMany(level => level.Bindings).Select(binding => binding.Key));
        var (scopeNames, named, scopes) = (new ServiceNames([]), new HashSet<ServiceKey>(), new Dictionary<Scope, GraphScope>());
        foreach (var (scope, bindings) in levels)
        {
            var place = new GraphScope(scopeNames.Reserve(scope.Name ?? (scope.Parent is null ? "root" : "scope")), scope.Parent is null ? null : scopes[scope.Parent]);
            _scopes.Add(scopes[scope] = place);
            _modules.AddRange((scope.Registry?.Modules ?? []).Select(module => new GraphModule(module.Name, place, [.. module.Imports])));
            foreach (var binding in bindings)
            {
                var name = names[binding.Key];
                Add(binding, named.Add(binding.Key) ? name : names.Reserve($"{name} (in the scope {ServiceKey.Quote(place.Name)})"), place);
            }
        }
    }

    /// <summary>The service that now has the binding's key, also if the binding is a retired one or a decorator's inner one.</summary>
    public GraphService? Find(Binding? binding) => binding is null or { IsHosted: true } ? null : _byKey.GetValueOrDefault((binding.Scope, binding.Key));

    /// <summary>Completes the graph, which can be done once. With a subject, only what leads to it or from it is kept.</summary>
    public InjectorGraph Read(GraphService? subject = null)
    {
        ReadEdges();
        ReadTimes();
        var services = _entries.ConvertAll(entry => entry.Service);
        var order = _viewer.FromRoot().Reverse().SelectMany(ShutdownOrder.Of).Where(node => node.IsCurrent)
            .Select(node => Find(node.Binding)).OfType<GraphService>().Distinct().ToList();
        if (subject is not null)
        {
            var kept = Reachable(subject, service => service.Uses);
            kept.UnionWith(Reachable(subject, service => service.Users));
            foreach (var list in kept.SelectMany(service => new[] { service.Uses, service.Users }).Append(services).Append(order))
            {
                list.RemoveAll(service => !kept.Contains(service));
            }

            var modules = services.Select(service => (service.Scope, service.Module)).ToHashSet();
            _modules.RemoveAll(module => !modules.Contains((module.Scope, module.Name)));
        }

        for (var id = 0; id < services.Count; id++)
        {
            services[id].Id = id;
        }

        return new(_scopes, _modules, services, order, subject);
    }

    private static HashSet<GraphService> Reachable(GraphService start, Func<GraphService, List<GraphService>> next)
    {
        HashSet<GraphService> seen = [start];
        var pending = new Stack<GraphService>(seen);
        while (pending.TryPop(out var service))
        {
            next(service).FindAll(seen.Add).ForEach(pending.Push);
        }

        return seen;
    }

    // The scope from which the service would be invoked: the explained one, unless it was registered further down.
    private Scope ViewerOf(Binding binding) => _viewer.IsWithin(binding.Scope) ? _viewer : binding.Scope;

    private void Add(Binding binding, string name, GraphScope place)
    {
        var lifetime = binding.LifetimeIn(ViewerOf(binding));
        var failure = binding.Failure;
        var state = StateOf(binding, lifetime, failure is not null);
        var service = new GraphService(name, place, binding.Origin)
        {
            Lifetime = lifetime,
            State = state,
            Failure = state == ServiceState.Failed ? failure : null,
            HasHealthCheck = GraphHooks.HasHealthCheck(binding, ViewerOf(binding), lifetime),
            HasShutdownHook = GraphHooks.HasShutdownHook(binding, ViewerOf(binding), lifetime),
            Decorators = binding.Layers().Count(layer => layer.Definition is DecoratorDefinition),
        };
        _entries.Add((binding, _byKey[(binding.Scope, binding.Key)] = service));
    }

    private ServiceState StateOf(Binding binding, Lifetime lifetime, bool hasFailed)
    {
        var viewer = ViewerOf(binding);
        if (binding.Scope.State == ScopeState.Closed && binding.IsProven)
        {
            return ServiceState.Stopped;
        }

        if (!binding.IsValue && (lifetime == Lifetime.Transient || (lifetime == Lifetime.Scoped && viewer.Parent is null)))
        {
            return binding.IsProven ? ServiceState.Built : ServiceState.NotBuilt;
        }

        return viewer.Nodes.Latest(binding, lifetime)?.State switch
        {
            NodeState.Live => ServiceState.Built,
            NodeState.Building => ServiceState.Building,
            NodeState.Stopping or NodeState.Stopped => ServiceState.Stopped,
            _ => hasFailed ? ServiceState.Failed : ServiceState.NotBuilt,
        };
    }

    // Only those of the host's services that the injector's depend on are shown.
    private GraphService Hosted(Binding binding)
    {
        if (!_hosted.TryGetValue(binding.Key.Public, out var service))
        {
            var name = _entries.Exists(own => own.Binding.Key.Public == binding.Key.Public) ? $"{binding.Key} (of the host)" : $"{binding.Key}";
            _hosted[binding.Key.Public] = service = new(_names.Reserve(name), _scopes[0], binding.Definition) { Lifetime = binding.Lifetime, IsFromHost = true };
            _entries.Add((binding, service));
        }

        return service;
    }

    private void ReadEdges()
    {
        foreach (var (binding, service) in _entries.ToList())
        {
            var home = service.Lifetime == Lifetime.Singleton ? binding.Scope : ViewerOf(binding);
            service.Uses.AddRange(Lookup.UsedBy(binding, home).Select(used => used.IsHosted ? Hosted(used) : Find(used)).OfType<GraphService>().Distinct());
            service.Uses.ForEach(used => used.Users.Add(service));
        }
    }

    private void ReadTimes()
    {
        // A build that is just ending may have written one timestamp and not yet the other.
        var timed = _entries.Select(entry => (entry.Service, Start: entry.Binding.BuildStart, End: entry.Binding.BuildEnd))
            .Where(build => build.Start != 0 && build.End >= build.Start).ToList();
        var clock = _viewer.Tree.Options.TimeProvider;
        var earliest = timed.Count == 0 ? 0 : timed.Min(build => build.Start);
        foreach (var (service, start, end) in timed)
        {
            (service.BuildStart, service.BuildTime) = (clock.GetElapsedTime(earliest, start), clock.GetElapsedTime(start, end));
        }
    }
}
