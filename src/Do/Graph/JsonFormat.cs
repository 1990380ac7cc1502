using System.Buffers;
using System.Text;
using System.Text.Json;

namespace Do;

/// <summary>Writes a graph as JSON. Services refer to each other by their places in the list, so nothing nests.</summary>
internal static class JsonFormat
{
    public static string Write(InjectorGraph graph)
    {
        var buffer = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(buffer, new() { Indented = true }))
        {
            Write(json, graph);
        }

        return Encoding.UTF8.GetString(buffer.WrittenSpan);
    }

    public static void Write(Utf8JsonWriter json, InjectorGraph graph)
    {
        json.WriteStartObject();
        Number(json, "subject", graph.Subject?.Id);
        Objects(json, "scopes", graph.Scopes, scope =>
        {
            json.WriteString("name", scope.Name);
            json.WriteString("parent", scope.Parent?.Name);
        });
        Objects(json, "modules", graph.Modules, module =>
        {
            json.WriteString("name", module.Name);
            json.WriteString("scope", module.Scope.Name);
            List(json, "imports", module.Imports, name => json.WriteStringValue(name));
        });
        Objects(json, "services", graph.Services, service => Write(json, service));
        Ids(json, "shutdownOrder", graph.ShutdownOrder);
        json.WriteEndObject();
    }

    public static void Objects<T>(Utf8JsonWriter json, string name, IEnumerable<T> items, Action<T> writeMembers) => List(json, name, items, item =>
    {
        json.WriteStartObject();
        writeMembers(item);
        json.WriteEndObject();
    });

    private static void Write(Utf8JsonWriter json, GraphService service)
    {
        json.WriteNumber("id", service.Id);
        json.WriteString("name", service.Name);
        json.WriteString("kind", service.Kind);
        json.WriteNumber("decorators", service.Decorators);
        json.WriteString("lifetime", GraphLabels.Of(service.Lifetime));
        json.WriteString("state", GraphLabels.Of(service.State));
        Flag(json, "isFromHost", service.IsFromHost);
        Flag(json, "hasHealthCheck", service.HasHealthCheck);
        Flag(json, "hasShutdownHook", service.HasShutdownHook);
        json.WriteString("failure", service.Failure?.Message);
        json.WriteString("scope", service.Scope.Name);
        json.WriteString("module", service.Module);
        List(json, "tags", service.Tags, tag => json.WriteStringValue(tag));
        json.WriteString("file", service.File);
        json.WriteNumber("line", service.Line);
        Number(json, "buildStartMs", service.BuildStart?.TotalMilliseconds);
        Number(json, "buildTimeMs", service.BuildTime?.TotalMilliseconds);
        Ids(json, "dependencies", service.Dependencies);
        Ids(json, "dependents", service.Dependents);
    }

    private static void Ids(Utf8JsonWriter json, string name, IEnumerable<GraphService> services) =>
        List(json, name, services, service => json.WriteNumberValue(service.Id));

    private static void List<T>(Utf8JsonWriter json, string name, IEnumerable<T> items, Action<T> write)
    {
        json.WriteStartArray(name);
        foreach (var item in items)
        {
            write(item);
        }

        json.WriteEndArray();
    }

    private static void Flag(Utf8JsonWriter json, string name, bool isSet)
    {
        if (isSet)
        {
            json.WriteBoolean(name, true);
        }
    }

    private static void Number(Utf8JsonWriter json, string name, double? value)
    {
        if (value is { } number)
        {
            json.WriteNumber(name, number);
        }
        else
        {
            json.WriteNull(name);
        }
    }
}
