using System.Text;

namespace Do;

/// <summary>Writes a graph for Graphviz. Names appear only in labels; the identifiers are numbers.</summary>
internal static class DotFormat
{
    public static string Write(InjectorGraph graph) => new StringBuilder().AppendJoin(Environment.NewLine, Lines(graph)).ToString();

    private static IEnumerable<string> Lines(InjectorGraph graph)
    {
        yield return "digraph services {";
        yield return "  rankdir=LR;";
        yield return "  node [shape=box, style=\"rounded,filled\"];";
        foreach (var (number, (title, services)) in GraphLabels.Boxes(graph).Index())
        {
            var indent = title is null ? "  " : "    ";
            if (title is not null)
            {
                yield return $"  subgraph cluster_{number} {{";
                yield return $"    label=\"{Escape(title)}\";";
            }

            foreach (var service in services)
            {
                var label = $"{Escape(service.Name)}\\n{GraphLabels.Registration(service)}";
                yield return $"{indent}s{service.Id} [label=\"{label}\", fillcolor=\"{GraphLabels.Shade(service).Fill}\"];";
            }

            if (title is not null)
            {
                yield return "  }";
            }
        }

        foreach (var edge in graph.Services.SelectMany(service => service.Uses, (service, used) => $"  s{service.Id} -> s{used.Id};"))
        {
            yield return edge;
        }

        yield return "}";
    }

    // Graphviz reads both backslash sequences and HTML entities in a label.
    private static string Escape(string text) => GraphLabels.Printable(text).Replace("\\", "\\\\").Replace("\"", "\\\"").Replace("&", "&amp;");
}
