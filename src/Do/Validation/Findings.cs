namespace Do;

/// <summary>Collects what a validation finds, and keeps each fault once, by whatever path it was reached.</summary>
internal sealed class Findings
{
    private readonly List<InjectorException> _problems = [];
    private readonly HashSet<InjectorException> _seen = [];
    private readonly HashSet<(Fault Kind, ServiceKey Subject, ServiceKey? Other)> _faults = [];
    private readonly HashSet<string> _pathless = [];
    private readonly HashSet<ServiceKey> _unchecked = [];

    private enum Fault
    {
        Missing,
        Mismatch,
        LoopEdge,
        Provider,
        Other,
    }

    /// <summary>Whether there are so many problems that further ones go without their near matches.</summary>
    public bool IsLong => _problems.Count >= 50;

    public bool HasMissing(ServiceKey key) => _faults.Contains((Fault.Missing, key, null));

    public void LeaveUnchecked(Binding binding) => _unchecked.Add(binding.Key);

    public void Add(InjectorException problem)
    {
        if (_seen.Add(problem) && Note(problem))
        {
            _problems.Add(problem);
        }
    }

    public ValidationReport ToReport(List<Binding> bindings)
    {
        var keys = _unchecked.Count == 0 ? [] : bindings.Select(binding => binding.Key).Union(_unchecked).ToList();
        var names = new ServiceNames(keys);
        return new(_problems, [.. keys.Where(_unchecked.Contains).Select(key => names[key])]);
    }

    // Returns whether the fault is new.
    private bool Note(InjectorException problem) => problem switch
    {
        { Keys.Count: 0 } => _pathless.Add(problem.Message),
        ServiceNotFoundException => _faults.Add((Fault.Missing, problem.Keys[^1], null)),
        LifetimeMismatchException mismatch => _faults.Add((Fault.Mismatch, problem.Keys[^1], mismatch.Captor)),
        CircularDependencyException cycle => NoteLoop(cycle.Loop),
        ProviderException => _faults.Add((Fault.Provider, problem.Keys[^1], null)),
        _ => _faults.Add((Fault.Other, problem.Keys[^1], null)),
    };

    // A loop is known by its edges, which are the same in every rotation.
    private bool NoteLoop(IReadOnlyList<ServiceKey> loop)
    {
        var isNew = false;
        for (var i = 0; i < loop.Count; i++)
        {
            isNew |= _faults.Add((Fault.LoopEdge, loop[i], loop[(i + 1) % loop.Count]));
        }

        return isNew;
    }
}
