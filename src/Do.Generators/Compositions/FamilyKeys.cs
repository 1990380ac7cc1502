namespace Do.Generators;

/// <summary>Gives the members of open generics and conventions the keys that they get at run time, which depend on what else is registered.</summary>
internal static class FamilyKeys
{
    public static List<Entry> Settle(List<Entry> entries)
    {
        var (settled, services) = (new List<Entry>(), new Dictionary<string, List<Entry>>());
        foreach (var entry in entries)
        {
            var earlier = services.TryGetValue(entry.Key.Type, out var list) ? list : services[entry.Key.Type] = [];
            if (entry is { Kind: EntryKind.Decorator, Family: Family.Open })
            {
                settled.AddRange(earlier.Select(wrapped => Around(wrapped, entry)));
            }
            else if (entry.Kind != EntryKind.Service || Admit(entry, earlier, settled))
            {
                settled.Add(entry);
                earlier.AddRange(entry.Kind == EntryKind.Service ? [entry] : []);
            }
        }

        return settled;
    }

    public static void MakeUnique(Entry entry) =>
        (entry.IsUnique, entry.Key) = (true, entry.Key with { Name = $"unique {entry.Implementation} at {entry.Call.Syntax.SyntaxTree.FilePath} {entry.Call.Syntax.Span}" });

    private static bool Admit(Entry entry, List<Entry> earlier, List<Entry> settled)
    {
        var rivals = earlier.FindAll(other => other.Key.Name == "" && (!other.IsPrivate || Equals(other.Module, entry.Module)));
        if (entry.Family == Family.Convention && (entry.IsUnique || rivals.Exists(rival => rival.Family != Family.Open && rival.IsCertain)))
        {
            MakeUnique(entry);
        }
        else if (entry.Key.Name == "" && (!entry.IsPrivate || rivals.Exists(rival => Equals(rival.Module, entry.Module))))
        {
            foreach (var rival in rivals)
            {
                if (entry.Family == Family.Open && (rival.Family != Family.Open || rival.Implementation == entry.Implementation) && rival.IsCertain)
                {
                    return false;
                }

                if (rival.Family == Family.Open && entry.Family != Family.Open && entry.IsCertain)
                {
                    earlier.Remove(rival);
                    settled.Remove(rival);
                }

                // Which of the two has the key depends on a condition.
                rival.IsCertain &= rival.Family != Family.Open || (entry.Family == Family.Open && rival.Implementation != entry.Implementation);
                entry.IsCertain &= rival.IsCertain || rival.Family == Family.Open || entry.Family is null or Family.Closed;
            }
        }

        return true;
    }

    private static Entry Around(Entry wrapped, Entry decorator) =>
        new(EntryKind.Decorator, wrapped.Key, decorator.Call, new(decorator.IsCertain, decorator.Module), () => decorator.Needs);
}
