namespace Do.Generators;

/// <summary>Finds what is wrong with a composition. No check recurses, so a chain of any depth is safe.</summary>
internal static class Checks
{
    private const int LongestPath = 40;

    public static IEnumerable<Diagnostic> Duplicates(Graph graph) =>
        from entry in graph.Entries
        where entry is { Kind: EntryKind.Service, IsCertain: true, IsUnique: false, Key.Identity: not null }
        group entry by entry.Key.Identity into same
        let entries = same.ToList()
        from index in Enumerable.Range(1, entries.Count - 1)
        let again = entries[index]
        let first = entries.Take(index).FirstOrDefault(other => Equals(other.Module, again.Module) || !(other.IsPrivate || again.IsPrivate))
        where first is not null
        select Diagnostic.Create(Rules.Duplicate, again.Location, [first.Location], again.Key.Display, Describe(first.Location));

    public static IEnumerable<Diagnostic> Missing(Graph graph, Func<ServiceKey, bool> mayComeFromElsewhere)
    {
        var users = FirstUsers(graph);
        return from entry in graph.Active
               let mayExist = new Func<ServiceKey?, bool>(key => key is not null && (graph.MayHave(entry, key) || mayComeFromElsewhere(key)))
               from key in entry.Needs.Where(need => need.Kind is NeedKind.Required or NeedKind.Deferred or NeedKind.Inner && !mayExist(need.Unless)).Select(need => need.Key!).Distinct()
               where !mayExist(key)
               let path = Trace(entry, users).Reverse().Select(step => step.Key).Concat(key == entry.Key ? [] : [key])
               select Diagnostic.Create(Rules.Missing, entry.Location, key.Display, Join(path));
    }

    public static IEnumerable<Diagnostic> Cycles(Graph graph)
    {
        var (seen, onPath, path) = (new HashSet<Entry>(), new HashSet<Entry>(), new List<(Entry Entry, Queue<Entry> Next)>());
        void Enter(Entry entry)
        {
            if (seen.Add(entry))
            {
                onPath.Add(entry);
                path.Add((entry, new(graph.EdgesOf(entry).Where(edge => edge.Kind != NeedKind.Deferred).Select(edge => edge.Target).Distinct())));
            }
        }

        foreach (var start in graph.Active)
        {
            for (Enter(start); path.Count > 0;)
            {
                var (entry, next) = path[^1];
                if (next.Count == 0)
                {
                    onPath.Remove(entry);
                    path.RemoveAt(path.Count - 1);
                }
                else if (next.Dequeue() is var target && onPath.Contains(target))
                {
                    var loop = path.Select(step => step.Entry).SkipWhile(step => step != target).Append(target);
                    yield return Diagnostic.Create(Rules.Cycle, target.Location, target.Key.Display, Join(loop.Select(step => step.Key)));
                }
                else
                {
                    Enter(target);
                }
            }
        }
    }

    /// <summary>Goes back from the scoped services, through transients, to the singletons that would keep them.</summary>
    public static IEnumerable<Diagnostic> Captives(Graph graph)
    {
        var users = graph.Active.SelectMany(user => graph.EdgesOf(user).Select(edge => (edge.Target, user))).ToLookup(pair => pair.Target, pair => pair.user);
        var towardScoped = new Dictionary<Entry, Entry>();
        var pending = new Queue<Entry>(graph.Entries.Where(entry => entry.Lifetime == Lifetime.Scoped));
        while (pending.Count > 0)
        {
            var used = pending.Dequeue();
            foreach (var user in users[used].Where(user => user.Lifetime != Lifetime.Scoped && !towardScoped.ContainsKey(user)))
            {
                towardScoped[user] = used;
                if (user.Lifetime == Lifetime.Transient)
                {
                    pending.Enqueue(user);
                    continue;
                }

                var path = Trace(user, towardScoped).Select(step => step.Key).ToList();
                yield return Diagnostic.Create(Rules.Captive, user.Location, path[^1].Display, user.Key.Display, Join(path));
            }
        }
    }

    // Each entry's user on a shortest way from a service that nothing depends on.
    private static Dictionary<Entry, Entry> FirstUsers(Graph graph)
    {
        var users = new Dictionary<Entry, Entry>();
        var pending = new Queue<Entry>(graph.Active.Except(graph.Active.SelectMany(graph.EdgesOf).Select(edge => edge.Target)));
        while (pending.Count > 0)
        {
            var user = pending.Dequeue();
            foreach (var edge in graph.EdgesOf(user).Where(edge => !users.ContainsKey(edge.Target)))
            {
                users[edge.Target] = user;
                pending.Enqueue(edge.Target);
            }
        }

        return users;
    }

    private static IEnumerable<Entry> Trace(Entry start, Dictionary<Entry, Entry> next)
    {
        for (var entry = start; entry is not null; next.TryGetValue(entry, out entry))
        {
            yield return entry;
        }
    }

    private static string Join(IEnumerable<ServiceKey> path)
    {
        var names = path.Select(key => key.Display).ToList();
        return string.Join(" -> ", names.Count <= LongestPath
            ? names
            : [.. names.Take(LongestPath / 2), $"... {names.Count - LongestPath} more ...", .. names.Skip(names.Count - (LongestPath / 2))]);
    }

    private static string Describe(Location location) => $"{location.GetLineSpan().Path}:{location.GetLineSpan().StartLinePosition.Line + 1}";
}
