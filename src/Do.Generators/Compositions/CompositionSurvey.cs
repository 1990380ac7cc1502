using System.Collections.Concurrent;

namespace Do.Generators;

/// <summary>
/// Gathers a project's compositions, from any thread, with what else in the project may supply their services. Whether a
/// service is missing can be told only once all of it is known.
/// </summary>
internal sealed class CompositionSurvey
{
    // A library's composition may be handed to a host by another project.
    private static readonly string[] _hostTypes = ["global::Microsoft.", "global::System.IServiceProvider", "global::System.Net.Http.", "global::System.Diagnostics."];

    private readonly ConcurrentBag<(IMethodSymbol Method, Registrations Found)> _compositions = [];
    private readonly ConcurrentDictionary<IOperation, List<Registrations>> _callers = [];
    private volatile bool _isHosted;

    public void AddAttribute(SemanticModel model, SyntaxNode attribute, CancellationToken token)
    {
        if (CompositionWalker.MarkedBy(model, attribute, token) is { } body && CompositionWalker.MethodOf(body) is { } method)
        {
            CompositionWalker.Walk(new(model), body, token).ForEach(found => _compositions.Add((method, found)));
        }
    }

    public void AddCall(IInvocationOperation call, CancellationToken token)
    {
        var method = call.TargetMethod;
        if (method.Name is "AddDo" or "ConfigureDo")
        {
            _isHosted = true;
        }
        else if (method.DeclaringSyntaxReferences.Length > 0 && method.CompositionAttribute() is not null)
        {
            var root = call.AncestorsBelow(call).LastOrDefault() ?? call;
            _callers.GetOrAdd(root, body => CompositionWalker.Walk(new(call.SemanticModel!), body, token));
        }
    }

    public List<Diagnostic> Problems() =>
    [
        // Compositions that share a helper would each report its faults.
        .. _compositions.Where(composition => !composition.Found.IsUnreliable)
            .SelectMany(composition => Problems(composition.Method, composition.Found))
            .GroupBy(problem => problem.ToString(), (_, same) => same.First()),
    ];

    private IEnumerable<Diagnostic> Problems(IMethodSymbol method, Registrations found)
    {
        var graph = new Graph(FamilyKeys.Settle(found.Entries));
        var problems = Checks.Duplicates(graph).Concat(Checks.Cycles(graph)).Concat(Checks.Captives(graph));
        var callers = _callers.Values.SelectMany(injectors => injectors).Where(caller => caller.Methods.Contains(method)).ToList();
        if (!IsWhole(method, found) || callers.Exists(caller => caller.IsOpen || caller.IsUnreliable || !(caller.Origin is null || caller.Origin.IsSameAs(method))))
        {
            return problems;
        }

        var supplied = callers.SelectMany(caller => caller.Entries).Where(entry => entry is { Kind: EntryKind.Service, IsPrivate: false })
            .ToLookup(entry => entry.Key.Type, entry => entry.Key.Name);
        return problems.Concat(Checks.Missing(graph, key =>
            supplied[key.Type].Any(name => name is null || name == key.Name)
            || (found.IsReceived && _hostTypes.Any(prefix => key.Type.StartsWith(prefix, StringComparison.Ordinal)))));
    }

    private bool IsWhole(IMethodSymbol method, Registrations found)
    {
        if (found.IsOpen || found.Origin is not null || method.CompositionAttribute()?.NamedArguments is [{ Value.Value: true }])
        {
            return false;
        }

        // A module is one of several, and a composition that another calls is checked as a part of that one.
        return !found.IsReceived || !(_isHosted
            || method.ContainingType.AllInterfaces.Any(contract => contract.IsDo("IModule"))
            || _compositions.Any(other => other.Found != found && other.Found.Methods.Contains(method)));
    }
}
