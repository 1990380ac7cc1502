using Do.CompilerServices;

namespace Do;

/// <summary>Finds the scoped services that singletons of the declared graph would hold, directly or through transients.</summary>
internal sealed class CaptiveCheck(DeclaredService singleton, HashSet<DeclaredService> needScope, Findings findings)
{
    private readonly Dictionary<DeclaredService, DeclaredService> _reachedFrom = [];

    // Marking what needs a scope first means that a sound graph is walked once, and not once for each singleton.
    public static void Run(List<DeclaredService> graph, Findings findings)
    {
        var needScope = graph.Where(vertex => vertex.Lifetime == Lifetime.Scoped).ToHashSet();
        var pending = new Queue<DeclaredService>(needScope);
        while (pending.TryDequeue(out var vertex))
        {
            vertex.Users.FindAll(user => user.Lifetime == Lifetime.Transient && needScope.Add(user)).ForEach(pending.Enqueue);
        }

        foreach (var singleton in graph.Where(vertex => vertex.Lifetime == Lifetime.Singleton))
        {
            new CaptiveCheck(singleton, needScope, findings).Search();
        }
    }

    private void Search()
    {
        var pending = new Queue<DeclaredService>([singleton]);
        while (pending.TryDequeue(out var vertex))
        {
            if (vertex.Lifetime == Lifetime.Scoped)
            {
                // A scope's singleton ends with the host's scope, and may hold what is in it.
                if (!vertex.Binding.IsHosted || singleton.Home.Parent is null)
                {
                    findings.Add(BuildErrors.Mismatch(PathTo(vertex), vertex.Binding, singleton.Binding.Key));
                }

                continue;
            }

            foreach (var (target, kind) in vertex.Edges)
            {
                if (needScope.Contains(target) && IsCertain(kind) && _reachedFrom.TryAdd(target, vertex))
                {
                    pending.Enqueue(target);
                }
            }
        }
    }

    // An edge towards a scoped service that only some builds take proves nothing, but leaves the singleton in doubt.
    private bool IsCertain(NeedKind kind)
    {
        if (kind == NeedKind.Conditional)
        {
            findings.LeaveUnchecked(singleton.Binding);
        }

        return kind is not (NeedKind.Conditional or NeedKind.DeferredOptional);
    }

    private List<ServiceKey> PathTo(DeclaredService end)
    {
        var path = new List<DeclaredService>();
        for (var step = end; step is not null; step = _reachedFrom.GetValueOrDefault(step))
        {
            path.Add(step);
        }

        path.Reverse();
        return DeclaredService.KeysOf(path);
    }
}
