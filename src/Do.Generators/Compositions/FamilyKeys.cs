namespace Do.Generators;

/// <summary>Gives the members of open generics and conventions the keys that they get at run time, which depend on what else is registered.</summary>
internal static class FamilyKeys
{
    public static List<Entry> Settle(List<Entry> entries)
    {
        var dropped = new HashSet<Entry>();
        var services = entries.Where(entry => entry.Kind == EntryKind.Service).ToLookup(entry => entry.Key.Type);
        foreach (var same in services.Where(same => same.Any(entry => entry.Family is Family.Open or Family.Convention)))
        {
            var holders = new List<Entry>();
            foreach (var entry in same.Where(entry => entry.Key.Name == "" && !entry.IsPrivate).ToList())
            {
                if (entry.Family == Family.Convention)
                {
                    TakeKeyIfFree(entry, holders.FindAll(holder => holder.Family != Family.Open));
                }

                holders.AddRange(entry.IsUnique ? [] : [entry]);
            }

            foreach (var closed in holders.Where(holder => holder.Family == Family.Open))
            {
                GiveWay(closed, holders, dropped);
            }
        }

        // An open decorator wraps what was registered before it.
        var earlier = new HashSet<Entry>();
        return
        [
            .. entries.Where(entry => !dropped.Contains(entry) && earlier.Add(entry)).SelectMany(entry => entry is { Kind: EntryKind.Decorator, Family: Family.Open }
                ? services[entry.Key.Type].Where(earlier.Contains).Select(wrapped => Around(wrapped, entry))
                : [entry]),
        ];
    }

    public static void MakeUnique(Entry entry) =>
        (entry.IsUnique, entry.Key) = (true, entry.Key with { Name = $"unique {entry.Implementation} at {entry.Call.Syntax.SyntaxTree.FilePath} {entry.Call.Syntax.Span}" });

    private static void TakeKeyIfFree(Entry member, List<Entry> holders)
    {
        if (member.IsUnique || holders.Exists(holder => holder.IsCertain))
        {
            MakeUnique(member);
        }
        else if (holders.Count > 0)
        {
            member.IsCertain = false;
        }
    }

    // It loses to any closed registration, and to an earlier run of the same open generic. If that is under a condition, so is the loss.
    private static void GiveWay(Entry closed, List<Entry> holders, HashSet<Entry> dropped)
    {
        var repeats = holders.TakeWhile(holder => holder != closed).Where(holder => holder.Implementation == closed.Implementation && holder.Lifetime == closed.Lifetime);
        var winners = holders.Where(holder => holder.Family != Family.Open).Concat(repeats).ToList();
        closed.IsCertain &= winners.Count == 0;
        if (winners.Exists(winner => winner.IsCertain))
        {
            dropped.Add(closed);
        }
    }

    private static Entry Around(Entry wrapped, Entry decorator) =>
        new(EntryKind.Decorator, wrapped.Key, decorator.Call, new(decorator.IsCertain, decorator.Module), () => decorator.Needs);
}
