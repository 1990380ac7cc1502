namespace Do.Generators;

/// <summary>Reads from a composition what the generator needs in order to plan chains.</summary>
internal static class ChainReader
{
    public static Composition Read(SemanticModel model, SyntaxNode attribute, CancellationToken token)
    {
        var project = new Project(model);
        var walked = CompositionWalker.MarkedBy(model, attribute, token) is { } body ? CompositionWalker.Walk(project, body, token) : [];

        // A module's transients are always tracked, and of two registrations of one key either might be the one made.
        var entries = walked.SelectMany(found => found.Entries)
            .Where(entry => entry is { Kind: EntryKind.Service, IsPrivate: false, Key.Identity: not null })
            .GroupBy(entry => entry.Key.Identity)
            .Where(same => same.All(entry => entry.Call.Syntax == same.First().Call.Syntax))
            .Select(same => same.First())
            .ToList();
        return new(
            new(entries.Where(entry => entry.Lifetime == Lifetime.Singleton).Select(entry => entry.Key.Identity!)),
            new(entries.Where(entry => entry is { Lifetime: Lifetime.Transient, Module: null }).Select(entry => Read(project, entry, token)).OfType<WiredTransient>()));
    }

    private static WiredTransient? Read(Project project, Entry entry, CancellationToken token)
    {
        var type = entry.Call.TargetMethod.TypeArguments[^1];
        return Verbs.OverloadOf(entry.Call.TargetMethod) is { IsWired: true }
            && SiteReader.PlaceOf(entry.Call, token) is { } place
            && ConstructionReader.ChooseConstructor(new(project), type) is not null
            ? new(entry.Key.Identity!, place.Data, type.AllInterfaces.Any(IsHook), Inertness.Holds(project, type))
            : null;
    }

    private static bool IsHook(INamedTypeSymbol contract) =>
        contract.Name is "IDisposable" or "IAsyncDisposable" or "IShutdowner" or "IHealthChecker" or "IHealthCheck" or "IDynamicInterfaceCastable";
}
