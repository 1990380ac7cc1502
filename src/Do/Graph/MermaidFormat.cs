using System.Text;

namespace Do;

/// <summary>Writes a graph as a Mermaid flowchart. Names appear only in labels; the identifiers are numbers.</summary>
internal static class MermaidFormat
{
    // Mermaid acts on these even after it has decoded them: maths, an icon, a line break and its own stand-ins for entity
    // codes. An invisible word joiner after the first character keeps them text.
    private static readonly string[] _triggers = ["$", ":fa-", "\\n", "\ufb02\u00b0", "\u00b6\u00df"];

    public static string Write(InjectorGraph graph) => new StringBuilder().AppendJoin(Environment.NewLine, Lines(graph)).ToString();

    private static IEnumerable<string> Lines(InjectorGraph graph)
    {
        yield return "flowchart LR";
        foreach (var (number, (title, services)) in GraphLabels.Boxes(graph).Index())
        {
            if (title is not null)
            {
                yield return $"  subgraph g{number}[\"{Escape(title)}\"]";
            }

            foreach (var service in services)
            {
                yield return $"{(title is null ? "  " : "    ")}s{service.Id}[\"{Escape(service.Name)}<br>{GraphLabels.Registration(service)}\"]";
            }

            if (title is not null)
            {
                yield return "  end";
            }
        }

        foreach (var edge in graph.Services.SelectMany(service => service.Uses, (service, used) => $"  s{service.Id} --> s{used.Id}"))
        {
            yield return edge;
        }

        foreach (var shade in graph.Services.GroupBy(GraphLabels.Shade))
        {
            yield return $"  classDef {shade.Key.Name} fill:{shade.Key.Fill},color:#000";
            yield return $"  class {string.Join(',', shade.Select(service => $"s{service.Id}"))} {shade.Key.Name}";
        }
    }

    // A label is read as Markdown and HTML, so all but plain words become entity codes. So does the space in "direction TB",
    // which the parser takes for a statement even inside quotes.
    private static string Escape(string text)
    {
        var inert = _triggers.Aggregate(GraphLabels.Printable(text), (label, trigger) => label.Replace(trigger, trigger.Insert(1, "\u2060")));
        return string.Concat(inert.EnumerateRunes().Select(Escape)).Replace("direction ", "direction#32;");
    }

    private static string Escape(Rune rune) => rune.Value is ' ' or ',' or '(' or ')' || Rune.IsLetterOrDigit(rune) ? rune.ToString() : $"#{rune.Value};";
}
