namespace Do;

/// <summary>The errors of finding a service, with the near matches that may have been meant.</summary>
internal static class LookupErrors
{
    private const int MostMatches = 5;

    public static ServiceNotFoundException Missing(Injector from, ServiceKey key) =>
        Missing(from.Scope, from.Module, [.. ErrorText.PathOf(Trail.Asker(from)), key]);

    /// <summary>The last key of the path is the missing one.</summary>
    public static ServiceNotFoundException Missing(Scope scope, ModuleInfo? module, IReadOnlyList<ServiceKey> path) =>
        Describe(scope, module, path, path[^1], name => $"No service is registered for {name}.", "Register it with Provide or ProvideValue before it is invoked.");

    public static ServiceNotFoundException NothingTo(string verb, Injector from, ServiceKey key) => Describe(
        from.Scope,
        from.Module,
        [],
        key,
        name => $"There is nothing to {verb}: no service is registered for {name}.",
        $"Give the registered type as the type argument, or register it before you {verb} it.");

    public static ServiceNotFoundException NotSupplied(Node node)
    {
        var text = new ErrorText(ErrorText.PathOf(node));
        text.Cause($"{text[node.Binding.Key]} is a placeholder, and {UsageErrors.Describe(node.Scope)} did not supply it.")
            .Line($"Call {nameof(RegistrationExtensions.ProvideValue)} on the scope before anything invokes it.");
        return new(text) { IsPlaceholder = true };
    }

    public static AmbiguousServiceException Ambiguous(Injector from, ServiceKey key, List<Binding> candidates)
    {
        var shown = candidates.Take(4 * MostMatches).Select(binding => binding.Key).ToList();
        var text = new ErrorText([.. ErrorText.PathOf(Trail.Asker(from)), key], shown);
        return new(text.Cause($"{candidates.Count} registered services are a {text[key]}, so {nameof(QueryExtensions.InvokeAs)} cannot choose.")
            .Line($"Candidates: {List(shown.Select(candidate => text[candidate]), candidates.Count)}.")
            .Line($"Invoke one by its own key, or pick one with {nameof(RegistrationExtensions.Alias)}."));
    }

    private static ServiceNotFoundException Describe(
        Scope scope, ModuleInfo? module, IReadOnlyList<ServiceKey> path, ServiceKey key, Func<string, string> cause, string remedy)
    {
        var byType = scope.FromRoot().SelectMany(level => level.Registry?.All.ByType ?? Enumerable.Empty<IGrouping<ServiceType, Binding>>()).ToList();
        List<Binding> Where(Func<ServiceType, bool> fits) => [.. byType.Where(group => fits(group.Key)).SelectMany(group => group).DistinctBy(b => b.Key)];
        List<ServiceKey> Few(Func<ServiceType, bool> fits) => [.. Where(type => type != key.Type && fits(type)).Take(MostMatches).Select(b => b.Key)];

        var sameType = Where(type => type == key.Type);
        var namesakes = Few(type => type.Name == key.Type.Name);
        var implementers = Few(key.Type.IsAssignableFrom);
        var bases = Few(type => type.IsAssignableFrom(key.Type));
        var tasks = Few(type => type.Name == $"Task<{key.Type.Name}>");
        var bare = key with { Name = null };
        var text = new ErrorText(path, [key, bare, .. namesakes, .. implementers, .. bases, .. tasks]);
        var name = key.Name is null or PrivateName ? text[key] : $"{text[bare]} named {ServiceKey.FormatName(key.Name)}";

        if (sameType.Find(binding => binding.Key.Public == key) is { Definition.Module: { } owner } hidden)
        {
            var (home, asker) = (ServiceKey.Quote(owner.Name), ServiceKey.Quote(module?.Name ?? ""));
            return new(hidden.Key.Name is PrivateName
                ? text.Cause($"{name} is private to the module {home}.")
                    .Line($"Remove Private() from its registration to share it. A test can reach it through {nameof(ModuleExtensions.InModule)}({home}).")
                : text.Cause($"{name} belongs to the module {home}, which the module {asker} does not import.")
                    .Line($"Add {home} to the imports of {asker}."));
        }

        text.Cause(cause(name));
        var names = sameType.Where(binding => Lookup.CanSee(module, binding)).Select(binding => binding.Key.Public.Name).ToList();
        if (names.Count > 0)
        {
            var nearest = names.Count > MostMatches ? names.OrderByDescending(other => Likeness(other, key.Name)).Take(MostMatches) : names;
            text.Line($"{text[bare]} is registered under: {List(nearest.Select(other => other is null ? "no name" : ServiceKey.FormatName(other)), names.Count)}.");
        }

        Hint(namesakes, found => $"Another type with that name is registered: {found}. Check your using directives.");
        Hint(implementers, found => $"Registered types that are one: {found}. Add an {nameof(RegistrationExtensions.Alias)}, or use {nameof(QueryExtensions.InvokeAs)}.");
        Hint(bases, found => $"Registered types that it implements: {found}. Use that type as the key.");
        Hint(tasks, found => $"{found} is registered. An async provider takes two parameters: async (injector, cancellationToken) => ...");
        return new(text.Line(remedy));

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
