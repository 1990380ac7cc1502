namespace Do.Generators;

/// <summary>A composition's entries, with the edges that are sure to exist at run time.</summary>
internal sealed class Graph
{
    private readonly ILookup<string, Entry> _byType;
    private readonly ILookup<string?, Entry> _byKey;
    private readonly HashSet<string> _vagueTypes;
    private readonly Dictionary<Entry, List<Edge>> _edges = [];

    public Graph(List<Entry> entries)
    {
        Entries = entries;
        var services = entries.FindAll(entry => entry.Kind == EntryKind.Service);
        (_byType, _byKey) = (services.ToLookup(entry => entry.Key.Type), services.ToLookup(entry => entry.Key.Identity));
        _vagueTypes = [.. _byKey[null].Select(entry => entry.Key.Type)];

        var overrides = entries.FindAll(entry => entry.Kind == EntryKind.Override);
        var overridden = new HashSet<string>(overrides.Select(entry => entry.Key.Identity ?? entry.Key.Type));
        Active = entries.FindAll(entry => entry.Kind == EntryKind.Override || !(overridden.Contains(entry.Key.Type) || overridden.Contains(entry.Key.Identity!)));
        foreach (var entry in Active.Where(entry => entry.Kind == EntryKind.Service))
        {
            _edges[entry] = [.. entry.Needs.SelectMany(need => Targets(entry, need).Select(target => new Edge(target, need.Kind)))];
        }
    }

    public List<Entry> Entries { get; }

    /// <summary>The entries whose providers no override may have replaced.</summary>
    public List<Entry> Active { get; }

    public List<Edge> EdgesOf(Entry entry) => _edges.TryGetValue(entry, out var edges) ? edges : [];

    /// <summary>Whether any registration might answer the key.</summary>
    public bool MayHave(Entry asker, ServiceKey key) => Candidates(asker, key).Count > 0 || (key.Name != "" && _vagueTypes.Contains(key.Type));

    private List<Entry> Candidates(Entry asker, ServiceKey key)
    {
        var own = _byKey[key.Identity].Where(entry => entry.IsPrivate && Equals(entry.Module, asker.Module)).ToList();
        return own.Exists(entry => entry.IsCertain) ? own : [.. own, .. _byKey[key.Identity].Where(entry => !entry.IsPrivate)];
    }

    private IEnumerable<Entry> Targets(Entry asker, Need need)
    {
        var targets = need.Kind switch
        {
            NeedKind.Conditional or NeedKind.DeferredOptional or NeedKind.Inner => [],
            NeedKind.All or NeedKind.Members => _byType[need.Key!.Type].Where(entry => !entry.IsPrivate || Equals(entry.Module, asker.Module)),
            _ => Candidates(asker, need.Key!) is [var only] ? [only] : [],
        };

        // What another module registers may not be imported. For these kinds that is no error, and no edge.
        var mayBeHidden = asker.Module is not null && need.Kind is NeedKind.All or NeedKind.Members or NeedKind.Optional;
        return targets.Where(target => target.IsCertain && !(mayBeHidden && target.Module is not null && !Equals(target.Module, asker.Module)));
    }

    public sealed record Edge(Entry Target, NeedKind Kind);
}
