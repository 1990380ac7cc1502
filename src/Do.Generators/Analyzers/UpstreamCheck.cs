namespace Do.Generators;

/// <summary>Warns of a closed type that a referenced project's open generic misses, since that project cannot see this one.</summary>
internal static class UpstreamCheck
{
    public static List<Diagnostic> Problems(Compilation compilation, IEnumerable<FamilySite> sites, CancellationToken token)
    {
        if (!OpenGeneric.Records(compilation).Any())
        {
            return [];
        }

        var survey = Survey.Of(compilation);
        var closings = survey.Closings(token);
        var provided = new HashSet<string>(sites.Where(site => site.Verb != "Decorate").SelectMany(site => site.Members).Select(member => member.Key.Type));
        return survey.Ask(uses => (
            from open in closings.Opens
            where open.Assembly is not null
            let peers = closings.Opens.FindAll(other => open.IsDecorator ? other.Identity == open.Identity : !other.IsDecorator && other.Service.IsSameAs(open.Service))
            where peers[0] == open
            from closing in closings[open].InOrder
            where closing is { Service: not null, Implementation: not null } && !peers.Exists(peer => peer.Seen.Contains(closing.Term.Text))
            let isProvidedHere = provided.Contains(closing.Service!.Code()) || uses.Subjects(uses.Source, ofDecorators: false).Contains(closing.Term)
            where isProvidedHere == open.IsDecorator && !OpenReader.IsDoneByHand(uses, open, closing.Term, token)
            select Warn(compilation, open, closing)).ToList());
    }

    private static Diagnostic Warn(Compilation compilation, OpenGeneric open, Closing closing) => Diagnostic.Create(
        Rules.NotClosed,
        closing.Cause.Location is { SourceTree: { } tree } location && compilation.ContainsSyntaxTree(tree) ? location : Location.None,
        $"{open.Assembly} calls {open.Verb} for {OpenReader.Unbound(open.Service)}, but cannot see that {closing.Cause.Assembly} has {closing.Service!.Display()}. "
        + (open.IsDecorator
            ? $"Move the call to this project, or add injector.Decorate<{closing.Service!.Display()}, {closing.Implementation!.Display()}>()."
            : $"Repeat the call in this project: injector.{open.Verb}(typeof({OpenReader.Unbound(open.Service)}), typeof({OpenReader.Unbound(open.Implementation)}))."));
}
