using System.Globalization;
using System.Text;

namespace Do;

/// <summary>Writes a graph as trees. Expanding each service once, and only so deep, keeps the text linear in the graph.</summary>
internal sealed class TextFormat
{
    private const int DeepestLevel = 12;

    private readonly StringBuilder _text = new();
    private readonly HashSet<GraphService> _expanded = [];

    public static string Write(InjectorGraph graph)
    {
        var format = new TextFormat();
        if (graph.Subject is { } subject)
        {
            format.Trees([subject], "", service => service.Uses);
            format.Line(subject.Users.Count == 0 ? "Nothing is known to use it." : "Used by:");
            format._expanded.Clear();
            format._expanded.Add(subject);
            format.Trees(subject.Users, "  ", service => service.Users, repeatsRoots: true);
        }
        else
        {
            format.Scopes(graph);
        }

        return format._text.ToString().TrimEnd();
    }

    private static string Describe(GraphService service)
    {
        var time = service is { State: ServiceState.Built, BuildTime: { } taken }
            ? string.Create(CultureInfo.InvariantCulture, $" in {taken.TotalMilliseconds:0.##} ms")
            : "";
        var module = service.Module is null ? "" : $", module {ServiceKey.Quote(service.Module)}";
        var file = service.File[(service.File.LastIndexOfAny(['/', '\\']) + 1)..];

        // Do knows neither where the host's services were registered nor whether they are built.
        return service.IsFromHost
            ? $"{service.Name} [{GraphLabels.Registration(service)}]"
            : $"{service.Name} [{GraphLabels.Registration(service)}, {GraphLabels.Of(service.State)}{time}{module}] {file}:{service.Line}";
    }

    private void Scopes(InjectorGraph graph)
    {
        var services = graph.Services.ToLookup(service => service.Scope);
        var modules = graph.Modules.ToLookup(module => module.Scope);
        foreach (var scope in graph.Scopes)
        {
            Line(scope.Parent is null ? "Injector" : $"Scope {ServiceKey.Quote(scope.Name)}, in {ServiceKey.Quote(scope.Parent.Name)}");
            foreach (var module in modules[scope])
            {
                var imports = module.Imports.Count == 0 ? "" : $", imports {string.Join(", ", module.Imports.Select(ServiceKey.Quote))}";
                Line($"  Module {ServiceKey.Quote(module.Name)}{imports}");
            }

            // What nothing uses comes first. The rest is then written already, unless it is in a loop or serves only a scope.
            Trees(services[scope].OrderBy(service => service.Users.Count > 0), "  ", service => service.Uses);
        }
    }

    private void Trees(IEnumerable<GraphService> roots, string margin, Func<GraphService, List<GraphService>> next, bool repeatsRoots = false)
    {
        var cutOff = new Queue<GraphService>();
        foreach (var root in roots.Where(root => repeatsRoots || !_expanded.Contains(root)))
        {
            Tree(root, margin, next, cutOff);
            while (cutOff.TryDequeue(out var continued))
            {
                if (!_expanded.Contains(continued))
                {
                    Tree(continued, margin, next, cutOff);
                }
            }
        }
    }

    private void Tree(GraphService root, string margin, Func<GraphService, List<GraphService>> next, Queue<GraphService> cutOff)
    {
        var pending = new Stack<(GraphService Service, int Level, string Lead, string Indent)>([(root, 0, margin, margin)]);
        while (pending.TryPop(out var item))
        {
            var (service, level, lead, indent) = item;
            var children = next(service);
            if (_expanded.Contains(service))
            {
                Line($"{lead}{service.Name} (see above)");
            }
            else if (level == DeepestLevel && children.Count > 0)
            {
                Line($"{lead}{service.Name} (see below)");
                cutOff.Enqueue(service);
            }
            else
            {
                _expanded.Add(service);
                Line(lead + Describe(service));
                for (var i = children.Count - 1; i >= 0; i--)
                {
                    var isLast = i == children.Count - 1;
                    pending.Push((children[i], level + 1, indent + (isLast ? "└─ " : "├─ "), indent + (isLast ? "   " : "│  ")));
                }
            }
        }
    }

    private void Line(string line) => _text.AppendLine(GraphLabels.Printable(line));
}
