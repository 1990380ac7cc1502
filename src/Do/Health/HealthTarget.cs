using System.Runtime.CompilerServices;
using Microsoft.Extensions.Diagnostics.HealthChecks;

namespace Do;

/// <summary>One entry of a health report: a built instance under all its keys, or a singleton that should be up and is not.</summary>
internal sealed class HealthTarget(string name, Binding[] bindings, Node[] nodes)
    : Check(name, [.. bindings.SelectMany(binding => binding.Origin.Options.Tags).Distinct()])
{
    // Kept beside the graph and not in it, for as long as the node or binding lives. A run that leaves a check out is not shared with a full one.
    private static readonly ConditionalWeakTable<object, Probe> _probes = [];
    private static readonly ConditionalWeakTable<object, Probe> _partialProbes = [];

    // Read at once, because another entry's retry may build the service before this one starts.
    private readonly bool _hasFailed = bindings[0].Failure is not null;

    public Binding[] Bindings { get; } = bindings;

    /// <summary>The nodes that hold the instance, first holder first. It is empty if the service is not up.</summary>
    public Node[] Nodes { get; } = nodes;

    public override Scope Scope => Nodes is [var first, ..] ? first.Scope : Bindings[0].Scope;

    /// <summary>Tells which instances somebody else runs as an <see cref="IHealthCheck"/> for the same probe.</summary>
    public Predicate<IHealthCheck>? RunsElsewhere { get; set; }

    public bool HasWork => Nodes.Length == 0 || ChecksOf(Nodes).Any();

    /// <summary>What a probe from the scope covers.</summary>
    public static List<HealthTarget> Of(Scope scope)
    {
        // Listed before the nodes, so that a build that ends in between is counted twice and not left out.
        var down = Lookup.Effective(scope).Where(IsDown).ToList();
        var nodes = scope.FromRoot().SelectMany(level => level.Nodes.ToList().Where(node => node.IsCurrent).OrderBy(node => node.Order)).ToList();
        var built = nodes.Where(node => node.Lifetime == Lifetime.Singleton).Select(node => node.Binding).ToHashSet();
        var names = new ServiceNames([]);
        List<HealthTarget> targets = [.. down.Where(binding => !built.Contains(binding)).Select(binding => new HealthTarget(names.Reserve(binding.Name), [binding], []))];
        foreach (var holders in nodes.GroupBy(node => node.Value!, ReferenceEqualityComparer.Instance).Select(group => group.ToArray()))
        {
            // Unrelated keys can share an instance with no hooks, such as a string, so the name is that of a key with a check.
            var named = holders[0].Value is IHealthChecker or IHealthCheck
                ? holders[0]
                : Array.Find(holders, node => node.Binding.Definition.Options.HealthChecks.Length > 0);
            if (named is not null)
            {
                targets.Add(new(names.Reserve(named.Binding.Name), Array.ConvertAll(holders, node => node.Binding), holders));
            }
        }

        return targets;
    }

    public override Task<HealthReportEntry> StartAsync()
    {
        if (Nodes is [var first, ..])
        {
            return (IsLeftOut(first.Value) ? _partialProbes : _probes).GetValue(first, _ => new()).RunAsync(this);
        }

        if (_hasFailed)
        {
            return _probes.GetValue(Bindings[0], _ => new()).RunAsync(this);
        }

        var reason = Bindings[0].Node is { IsBuilding: true } ? "It is starting." : "It is not built. StartAsync builds it.";
        var entry = Entry(HealthCheckResult.Unhealthy(reason), TimeSpan.Zero);
        Meters.Checked(Name, entry);
        return Task.FromResult(entry);
    }

    /// <summary>Runs the instance's checks, or retries the failed build and then runs them. The worst result counts.</summary>
    public override async Task<HealthCheckResult> RunAsync(CancellationToken token)
    {
        var holders = Nodes;
        if (holders.Length == 0)
        {
            var binding = Bindings[0];
            await AsyncResolver.ResolveAsync(binding.Scope.Injector, binding, asInner: false, token).ConfigureAwait(false);
            holders = [.. binding.Layers().Select(layer => layer.Node).OfType<Node>()];
        }

        HealthCheckResult? worst = null;
        foreach (var check in holders.GroupBy(node => node.Value, ReferenceEqualityComparer.Instance).SelectMany(group => ChecksOf([.. group])))
        {
            var result = await check(token).ConfigureAwait(false);
            worst = worst?.Status <= result.Status ? worst : result;
        }

        return worst ?? HealthCheckResult.Healthy("It was built on a retry.");
    }

    private static bool IsDown(Binding binding) => (binding.Failure is not null || binding.BuildsAtStart) && binding.Node is not { IsLive: true };

    private bool IsLeftOut(object? instance) => instance is IHealthCheck check and not IHealthChecker && RunsElsewhere?.Invoke(check) == true;

    private IEnumerable<Func<CancellationToken, ValueTask<HealthCheckResult>>> ChecksOf(Node[] holders)
    {
        var instance = holders[0].Value!;
        if (instance is IHealthChecker checker)
        {
            yield return checker.CheckHealthAsync;
        }
        else if (instance is IHealthCheck check && !IsLeftOut(check))
        {
            var context = new HealthCheckContext { Registration = new(Name, check, HealthStatus.Unhealthy, Tags) };
            yield return token => new(check.CheckHealthAsync(context, token));
        }

        foreach (var added in holders.SelectMany(node => node.Binding.Definition.Options.HealthChecks).Distinct())
        {
            yield return token => added(instance, token);
        }
    }
}
