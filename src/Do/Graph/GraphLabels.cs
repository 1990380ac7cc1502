using System.Globalization;
using System.Text;

namespace Do;

/// <summary>The wording and colours that the formats share. Each format escapes the results in its own way.</summary>
internal static class GraphLabels
{
    public static string Of(Lifetime lifetime) => lifetime.ToString().ToLowerInvariant();

    public static string Of(ServiceState state) => state == ServiceState.NotBuilt ? "not built" : state.ToString().ToLowerInvariant();

    /// <summary>What was registered, such as <c>singleton alias, 2 decorators, health check</c>.</summary>
    public static string Registration(GraphService service) =>
        Of(service.Lifetime)
        + (service.Kind == "provider" ? "" : $" {service.Kind}")
        + service.Decorators switch { 0 => "", 1 => ", 1 decorator", var count => $", {count} decorators" }
        + (service.IsFromHost ? ", from the host" : "")
        + (service.HasHealthCheck ? ", health check" : "")
        + (service.HasShutdownHook ? ", shutdown hook" : "");

    /// <summary>The colour of a service's box, and a name for it.</summary>
    public static (string Name, string Fill) Shade(GraphService service) => service.IsFromHost ? ("Host", "#e6e0f8") : (service.State.ToString(), service.State switch
    {
        ServiceState.Built => "#d9f2e0",
        ServiceState.Building => "#fdf0c8",
        ServiceState.Failed => "#fbdada",
        ServiceState.Stopped => "#dddddd",
        _ => "#ffffff",
    });

    /// <summary>The services by the box that a diagram draws around them. Those of the root that are in no module have none.</summary>
    public static IEnumerable<(string? Title, IEnumerable<GraphService> Services)> Boxes(InjectorGraph graph) =>
        graph.Services.GroupBy(service => (service.Scope, service.Module), (place, services) => (Title(place.Scope, place.Module), services));

    /// <summary>Spells out what would break a line, steer a terminal or not survive encoding.</summary>
    public static string Printable(string text)
    {
        var printable = new StringBuilder(text.Length);
        for (var i = 0; i < text.Length; i++)
        {
            if (char.IsSurrogatePair(text, i))
            {
                printable.Append(text[i]).Append(text[++i]);
            }
            else if (char.IsControl(text[i]) || char.IsSurrogate(text[i]) || text[i] is '\u2028' or '\u2029' or >= '\ufffe')
            {
                printable.Append(CultureInfo.InvariantCulture, $"\\u{(int)text[i]:x4}");
            }
            else
            {
                printable.Append(text[i]);
            }
        }

        return printable.ToString();
    }

    private static string? Title(GraphScope scope, string? module) => (scope.Parent, module) switch
    {
        (null, null) => null,
        (null, _) => $"module {module}",
        (_, null) => $"scope {scope}",
        _ => $"scope {scope}, module {module}",
    };
}
