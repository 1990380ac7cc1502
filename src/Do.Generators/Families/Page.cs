using System.Text.RegularExpressions;

namespace Do.Generators;

/// <summary>The directives of a Razor file. Razor's own generator writes its class, which Do's cannot see.</summary>
internal sealed record Page(string Path, EquatableArray<string> Usings, EquatableArray<string> Injected)
{
    private static readonly Regex _directive = new(@"^[ \t]*@(using|namespace|inject)[ \t]+([^\r\n]+)", RegexOptions.Multiline);

    private string Folder => Path.Substring(0, Path.LastIndexOfAny(['/', '\\']) + 1);

    private bool IsImports => Path.Substring(Folder.Length) is "_Imports.razor" or "_ViewImports.cshtml";

    public static bool IsRazor(AdditionalText file) =>
        file.Path.EndsWith(".razor", StringComparison.OrdinalIgnoreCase) || file.Path.EndsWith(".cshtml", StringComparison.OrdinalIgnoreCase);

    public static Page Read(AdditionalText file, CancellationToken token)
    {
        // Only a leading name is kept of each, so the rest of the line cannot become code.
        var names = _directive.Matches(file.GetText(token)?.ToString() ?? "").Cast<Match>()
            .Select(match => (IsInject: match.Groups[1].Value == "inject", Name: SyntaxFactory.ParseTypeName(match.Groups[2].Value, consumeFullText: false)))
            .Where(directive => !directive.Name.ContainsDiagnostics)
            .ToLookup(directive => directive.IsInject, directive => directive.Name.ToString());
        return new(file.Path, new(names[false]), new(names[true].Where(type => type.Contains('<'))));
    }

    /// <summary>A class for each page with the types that it injects. It is only bound, and is no part of the output.</summary>
    public static string StandIns(ImmutableArray<Page> pages, string rootNamespace) => string.Concat(pages.Where(page => page.Injected.Count > 0).Select((page, index) =>
    {
        var usings = pages.Where(other => other == page || (other.IsImports && page.Path.StartsWith(other.Folder, StringComparison.Ordinal))).SelectMany(other => other.Usings);
        var methods = page.Injected.Select((type, number) => $"void Inject{number}({type} service);");
        return $"namespace {rootNamespace} {{ {string.Concat(usings.Distinct().Select(name => $"using {name}; "))}file interface IPage{index} {{ {string.Concat(methods)} }} }}\n";
    }));
}
