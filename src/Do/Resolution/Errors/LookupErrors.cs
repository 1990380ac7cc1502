namespace Do;

/// <summary>The errors of finding a service, with the near matches that may have been meant.</summary>
internal static class LookupErrors
{
    private const int MostMatches = 5;

    /// <summary>An invocation gave nothing. If the key is the host's, it has been asked.</summary>
    public static ServiceNotFoundException Missing(Injector from, ServiceKey key)
    {
        IReadOnlyList<ServiceKey> path = [.. Step.PathOf(Trail.Asker(from)), key];
        if (Lookup.Find(from, key) is not { } binding || !Lookup.Original(binding).IsHosted)
        {
            return Missing(from.Scope, from.Module, path, isBrief: from.Scope.Tree.TrialHook?.IsBrief == true);
        }

        var text = new ErrorText(path);
        return new(text.Cause($"The host's factory for {text[key]} returned null.").Line("Have it return an instance, or ask with TryInvoke or an optional parameter."));
    }

    /// <summary>The last key of the path is the missing one. A brief error has no near matches, which take a pass over all services.</summary>
    public static ServiceNotFoundException Missing(Scope scope, ModuleInfo? module, IReadOnlyList<ServiceKey> path, bool isBrief) =>
        Describe(scope, module, path, path[^1], name => $"No service is registered for {name}.", "Register it with Provide or ProvideValue before it is invoked.", isBrief);

    public static ServiceNotFoundException NothingTo(string verb, Injector from, ServiceKey key) => Describe(
        from.Scope,
        from.Module,
        [],
        key,
        name => $"There is nothing to {verb}: no service is registered for {name}.",
        $"Give the registered type as the type argument, or register it before you {verb} it.",
        isBrief: false);

    public static ServiceNotFoundException NotSupplied(Node node)
    {
        var text = new ErrorText(Step.PathOf(node));
        text.Cause($"{text[node.Binding.Key]} is a placeholder, and {node.Scope} did not supply it.")
            .Line($"Call ProvideValue on the scope before anything invokes it.");
        return new(text) { IsPlaceholder = true };
    }

    public static AmbiguousServiceException Ambiguous(Injector from, ServiceKey key, List<Binding> candidates)
    {
        var shown = candidates.Take(4 * MostMatches).Select(binding => binding.Key).ToList();
        var text = new ErrorText([.. Step.PathOf(Trail.Asker(from)), key], shown);
        return new(text.Cause($"{candidates.Count} registered services are a {text[key]}, so InvokeAs cannot choose.")
            .Line($"Candidates: {List(shown.Select(candidate => text[candidate]), candidates.Count)}.")
            .Line($"Invoke one by its own key, or pick one with Alias."));
    }

    private static ServiceNotFoundException Describe(
        Scope scope, ModuleInfo? module, IReadOnlyList<ServiceKey> path, ServiceKey key, Func<string, string> cause, string remedy, bool isBrief)
    {
        var byType = isBrief ? [] : scope.FromRoot().SelectMany(level => level.Registry?.All.ByType ?? Enumerable.Empty<IGrouping<ServiceType, Binding>>()).ToList();
        List<Binding> Where(Func<ServiceType, bool> fits) => [.. byType.Where(group => fits(group.Key)).SelectMany(group => group).DistinctBy(b => b.Key)];
        List<ServiceKey> Few(Func<ServiceType, bool> fits) => [.. Where(type => type != key.Type && fits(type)).Take(MostMatches).Select(b => b.Key)];

        var sameType = Where(type => type == key.Type);
        var namesakes = Few(type => type.Name == key.Type.Name);
        var implementers = Few(key.Type.IsAssignableFrom);
        var bases = Few(type => type.IsAssignableFrom(key.Type));
        var tasks = Few(type => type.Name == $"Task<{key.Type.Name}>");
        var sameName = key.Name is null ? [] : Where(type => type != key.Type).Select(b => b.Key).Where(other => key.Name.Equals(other.Name)).Take(MostMatches).ToList();
        var bare = new ServiceKey(key.Type, null);
        var text = new ErrorText(path, [key, bare, .. namesakes, .. implementers, .. bases, .. tasks, .. sameName]);
        var name = key.Name is null or PrivateName ? text[key] : $"{text[bare]} named {ServiceKey.FormatName(key.Name)}";

        var filed = Lookup.Modules(scope).Select(other => other.Translate(key)).Prepend(key).Select(other => Lookup.FindExact(scope, other));
        if (filed.FirstOrDefault(binding => binding is not null) is { Definition.Module: { } owner } hidden)
        {
            var (home, asker) = (ServiceKey.Quote(owner.Name), ServiceKey.Quote(module?.Name ?? ""));
            return new(hidden.Key.Name is PrivateName
                ? text.Cause($"{name} is private to the module {home}.")
                    .Line($"Remove Private() from its registration to share it. A test can reach it through InModule({home}).")
                : text.Cause($"{name} belongs to the module {home}, which the module {asker} does not import.")
                    .Line($"Add {home} to the imports of {asker}."));
        }

        text.Cause(cause(name));
        Names(sameType.Where(binding => Lookup.CanSee(module, binding)).Select(binding => binding.Key.Public.Name), found => $"{text[bare]} is registered under: {found}.");
        Names(isBrief ? [] : scope.Tree.Host?.NamesOf(key.Type) ?? [], found => $"The host has {text[bare]} under: {found}.");
        Hint(sameName, found => $"That name is registered for another type: {found}.");
        Hint(namesakes, found => $"Another type with that name is registered: {found}. Check your using directives.");
        Hint(implementers, found => $"Registered types that are one: {found}. Add an Alias, or use InvokeAs.");
        Hint(bases, found => $"Registered types that it implements: {found}. Use that type as the key.");
        Hint(tasks, found => $"{found} is registered. An async provider takes two parameters: async (injector, cancellationToken) => ...");
        return new(text.Line(scope.FromRoot().SelectMany(level => level.Registry?.OpenGenerics ?? []).Select(open => open.Explain(key)).LastOrDefault(line => line is not null) ?? remedy));

        void Names(IEnumerable<object?> all, Func<string, string> line)
        {
            if (all.ToList() is [_, ..] names)
            {
                var nearest = names.Count > MostMatches ? names.OrderByDescending(other => Likeness(other, key.Name)).Take(MostMatches) : names;
                text.Line(line(List(nearest.Select(other => other is null ? "no name" : ServiceKey.FormatName(other)), names.Count)));
            }
        }

        void Hint(List<ServiceKey> keys, Func<string, string> line)
        {
            if (keys.Count > 0)
            {
                text.Line(line(string.Join(", ", keys.Select(other => text[other]))));
            }
        }
    }

    private static string List(IEnumerable<string> shown, int total)
    {
        var items = shown.ToList();
        return string.Join(", ", items) + (total > items.Count ? $" and {total - items.Count} more" : "");
    }

    // A typo leaves both ends of a name intact, so count the characters that match from the front and from the back.
    private static int Likeness(object? candidate, object? wanted)
    {
        var (left, right) = ($"{candidate}".ToUpperInvariant(), $"{wanted}".ToUpperInvariant());
        var front = left.AsSpan().CommonPrefixLength(right);
        var back = 0;
        while (front + back < Math.Min(left.Length, right.Length) && left[^(back + 1)] == right[^(back + 1)])
        {
            back++;
        }

        return (2 * (front + back)) - Math.Abs(left.Length - right.Length);
    }
}
