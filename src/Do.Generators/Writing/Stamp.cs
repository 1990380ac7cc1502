using System.Text.RegularExpressions;

namespace Do.Generators;

/// <summary>
/// Records in a comment what the generator made of a call. A generator cannot see what others write, but the analyzer can: it
/// reads the call again, and a stamp that differs shows that the generated code is wrong.
/// </summary>
/// <param name="Subject">Stands for the call, or for one member of its family.</param>
/// <param name="Content">Stands for what is built.</param>
internal sealed record Stamp(string Subject, string Content)
{
    private static readonly Regex _written = new(@" #([0-9a-f]{12})=([0-9a-f]{12})$", RegexOptions.Multiline);

    /// <summary>Null for a lambda, which runs as it was written, and for a family, whose members have their own.</summary>
    public static Stamp? Of(Site site) => ((site as DirectSite)?.Construction ?? (site as RegistrationSite)?.Provider.Construction) is { } construction
        ? new(site.Place.Fingerprint, Hash.Text(construction.ToString()))
        : null;

    public static Stamp Of(FamilySite site, Member member) =>
        new(Hash.Text($"{site.Place.Fingerprint} {member.Key.Type} {member.Implementation}"), Hash.Text(member.Provider.Construction!.ToString()));

    /// <summary>The contents that were written for each subject.</summary>
    public static ILookup<string, string> In(Compilation compilation, CancellationToken token) => compilation.SyntaxTrees.Where(FileWriter.Wrote)
        .SelectMany(tree => _written.Matches(tree.GetText(token).ToString()).Cast<Match>())
        .ToLookup(match => match.Groups[1].Value, match => match.Groups[2].Value);

    public override string ToString() => $" #{Subject}={Content}";
}
