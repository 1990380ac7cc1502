namespace Do.Generators;

/// <summary>Compares what the generator wrote with what it would write if it saw the output of the other generators.</summary>
internal static class GeneratedCheck
{
    private const string Unseen = "another source generator, whose output Do's cannot see";

    public static IEnumerable<Diagnostic> Problems(Compilation compilation, IEnumerable<(IInvocationOperation Call, Site? Site)> sites, CancellationToken token)
    {
        var written = Stamp.In(compilation, token);
        return sites.SelectMany(read => Problems(read.Call, read.Site, written, token));
    }

    private static IEnumerable<Diagnostic> Problems(IInvocationOperation call, Site? site, ILookup<string, string> written, CancellationToken token)
    {
        if (site is null || call.SemanticModel.GetInterceptorMethod((InvocationExpressionSyntax)call.Syntax, token) is null)
        {
            return [Suggestion.Explain(Rules.NotGenerated, call, WiringGenerator.IsEnabled(call.Syntax.SyntaxTree.Options)
                ? $"the call, or a type or constant that it needs, comes from {Unseen}"
                : $"it takes C# 11 or later, and {FileWriter.Namespace} in the project's InterceptorsNamespaces, which the package's build assets add")];
        }

        if (site is FamilySite family)
        {
            return family.Members.Select(member => Problem(call, family, member, written, token)).OfType<Diagnostic>();
        }

        return Stamp.Of(site) is { } stamp && !written[stamp.Subject].Contains(stamp.Content)
            ? [Suggestion.Explain(Rules.NotGenerated, call, $"a constructor, member or attribute that it needs comes from {Unseen}")]
            : [];
    }

    private static Diagnostic? Problem(IInvocationOperation call, FamilySite family, Member member, ILookup<string, string> written, CancellationToken token)
    {
        var stamp = Stamp.Of(family, member);
        if (written[stamp.Subject].Contains(stamp.Content))
        {
            return null;
        }

        if (written.Contains(stamp.Subject))
        {
            return Suggestion.Explain(Rules.NotGenerated, call, $"a constructor, member or attribute of {member.Implementation} comes from {Unseen}");
        }

        if (family.Family == Family.Convention)
        {
            return Diagnostic.Create(Rules.Skipped, Verbs.LocationOf(call), $"{member.Implementation} is skipped, because it or a type that it implements comes from {Unseen}. "
                + "Register it with a lambda, and suppress this warning.");
        }

        var isDoneByHand = Survey.Of(call.SemanticModel!.Compilation).Ask(uses => uses.Subjects(uses.Source, family.Verb == "Decorate").Any(
            term => !token.IsCancellationRequested && uses.Terms.SymbolOf(term)?.Code() == member.Key.Type));
        return isDoneByHand ? null : Diagnostic.Create(Rules.NotClosed, Verbs.LocationOf(call), $"{member.Key.Display} is left out, because its use or one of its types comes from {Unseen}. "
            + $"Add injector.{family.Verb}<{member.Key.Display}, {member.Implementation}>(), or for a generated type a lambda that does the same.");
    }
}
