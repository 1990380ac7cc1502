namespace Do.Generators;

/// <summary>A composition's entries, with the edges that are sure to exist at run time.</summary>
internal sealed class Graph
{
    private readonly ILookup<string, Entry> _byType;
    private readonly ILookup<string?, Entry> _byKey;
    private readonly ILookup<string, ServiceKey> _vague;
    private readonly Dictionary<Entry, List<Edge>> _edges = [];

    public Graph(List<Entry> entries)
    {
        Entries = entries;
        var services = entries.FindAll(entry => entry.Kind == EntryKind.Service);
        (_byType, _byKey) = (services.ToLookup(entry => entry.Key.Type), services.ToLookup(entry => entry.Key.Identity));
        _vague = _byKey[null].ToLookup(entry => entry.Key.Type, entry => entry.Key);

        var overrides = entries.FindAll(entry => entry.Kind == EntryKind.Override);
        var overridden = new HashSet<string>(overrides.Select(entry => entry.Key.Identity ?? entry.Key.Type));
        Active = entries.FindAll(entry => entry.Kind == EntryKind.Override || !(overridden.Contains(entry.Key.Type) || overridden.Contains(entry.Key.Identity!)));
        foreach (var entry in Active.Where(entry => entry.Kind == EntryKind.Service))
        {
            _edges[entry] = [.. Own(entry)];
        }

        // A decorator is built with the service that it wraps. One that may not be applied closes no loop, but is still a captor when it is.
        foreach (var decorator in Active.Where(entry => entry is { Kind: EntryKind.Decorator, Key.Identity: not null }))
        {
            if (Candidates(decorator, decorator.Key) is [var wrapped] && (decorator.IsCertain || wrapped.IsCertain) && _edges.TryGetValue(wrapped, out var edges))
            {
                edges.AddRange(Own(decorator).Select(edge => decorator.IsCertain ? edge : edge with { Kind = NeedKind.Deferred }));
            }
        }
    }

    public List<Entry> Entries { get; }

    /// <summary>The entries whose providers no override may have replaced.</summary>
    public List<Entry> Active { get; }

    public List<Edge> EdgesOf(Entry entry) => _edges.TryGetValue(entry, out var edges) ? edges : [];

    /// <summary>Whether any registration might answer the key.</summary>
    public bool MayHave(Entry asker, ServiceKey key) => Candidates(asker, key).Count > 0 || _vague[key.Type].Any(other => key.Name != "" || other.MayBeUnnamed);

    private List<Entry> Candidates(Entry asker, ServiceKey key)
    {
        var own = _byKey[key.Identity].Where(entry => entry.IsPrivate && Equals(entry.Module, asker.Module)).ToList();
        return own.Exists(entry => entry.IsCertain) ? own : [.. own, .. _byKey[key.Identity].Where(entry => !entry.IsPrivate)];
    }

    private IEnumerable<Edge> Own(Entry entry) =>
        from declared in entry.Needs
        let need = declared.Unless is { } whole && MayHave(entry, whole) ? new Need(NeedKind.Optional, whole) : declared
        from target in Targets(entry, need)
        select new Edge(target, need.Kind);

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
