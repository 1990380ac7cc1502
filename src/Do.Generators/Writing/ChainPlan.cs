namespace Do.Generators;

/// <summary>
/// The transients that one method builds for a wired transient. The plan is only a guess at what will be registered:
/// the chain checks it at run time.
/// </summary>
internal sealed class ChainPlan
{
    // Stacked diamonds double a chain at each level. Past these limits, a part is invoked like any other service.
    private const int MostPartsInChain = 24;
    private const int MostPartsInProject = 2000;

    private readonly Dictionary<string, (WiredTransient Transient, Table.Entry Entry)> _transients;
    private readonly HashSet<string> _singletons;

    private ChainPlan(string name, string key, Dictionary<string, (WiredTransient, Table.Entry)> transients, HashSet<string> singletons)
    {
        (Name, _transients, _singletons) = (name, transients, singletons);
        Top = Expand(null, key, null);
    }

    public string Name { get; }

    public Part Top { get; }

    public Table.Entry Root => Top.Entry;

    /// <summary>The parts below the top, parents first. A part's index is its link.</summary>
    public List<Part> Parts { get; } = [];

    /// <summary>The singletons that the parts take, whose links follow those of the parts.</summary>
    public List<ServiceKey> Singletons { get; } = [];

    public static List<ChainPlan> For(IReadOnlyList<Composition> compositions, List<Table> tables)
    {
        var entries = tables.SelectMany(table => table.Entries).ToLookup(entry => entry.Site.Place.Data);
        var (plans, planned, size) = (new List<ChainPlan>(), new HashSet<string>(), 0);
        foreach (var composition in compositions)
        {
            var singletons = new HashSet<string>(composition.Singletons);
            var transients = composition.Transients.Where(transient => entries.Contains(transient.Site))
                .ToDictionary(transient => transient.Key, transient => (transient, entry: entries[transient.Site].First()));

            // What no other transient takes is most likely to be invoked, and comes first.
            var taken = new HashSet<string?>(transients.Values.SelectMany(pair => pair.entry.Site.Needs).Select(need => need.Key?.Identity));
            foreach (var transient in transients.Values.Select(pair => pair.transient).OrderBy(transient => taken.Contains(transient.Key)))
            {
                if (size < MostPartsInProject && new ChainPlan($"Chain{plans.Count + 1}", transient.Key, transients, singletons) is { Parts.Count: > 0 } plan && planned.Add(transient.Site))
                {
                    plans.Add(plan);
                    size += plan.Parts.Count;
                }
            }
        }

        return plans;
    }

    /// <summary>The link of the singleton that an input takes, or -1 if it takes none.</summary>
    public int LinkOf(Input input) => input.Need is { Kind: NeedKind.Required, Key: { } key } && Singletons.IndexOf(key) is >= 0 and var index ? Parts.Count + index : -1;

    private Part Expand(Part? parent, string identity, ServiceKey? key)
    {
        var (transient, entry) = _transients[identity];
        var part = new Part(parent, parent is null ? -1 : Parts.Count, key, entry, transient.IsInert);
        if (parent is not null)
        {
            Parts.Add(part);
        }

        foreach (var input in entry.Site.Construction!.Inputs)
        {
            var needed = input.Need is { Kind: NeedKind.Required } need ? need.Key : null;
            if (needed is not null && _singletons.Contains(needed.Identity!) && !Singletons.Contains(needed))
            {
                Singletons.Add(needed);
            }

            part.Children.Add(needed is not null && CanInline(part, needed.Identity!) ? Expand(part, needed.Identity!, needed) : null);
        }

        return part;
    }

    // One with hooks is left to the injector, which knows who owns it.
    private bool CanInline(Part parent, string identity) =>
        Parts.Count < MostPartsInChain && _transients.TryGetValue(identity, out var found) && !found.Transient.HasHooks && !parent.IsWithin(found.Entry);

    public sealed class Part(Part? parent, int link, ServiceKey? key, Table.Entry entry, bool isInert)
    {
        public Part? Parent { get; } = parent;

        /// <summary>Its number in the chain, or -1 for the top.</summary>
        public int Link { get; } = link;

        public ServiceKey? Key { get; } = key;

        public Table.Entry Entry { get; } = entry;

        public bool IsInert { get; } = isInert;

        /// <summary>For each input, the part that is built for it, if one is.</summary>
        public List<Part?> Children { get; } = [];

        public bool IsWithin(Table.Entry other) => ReferenceEquals(Entry, other) || Parent?.IsWithin(other) == true;
    }
}
