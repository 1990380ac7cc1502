using System.Buffers;
using System.Text.Json;
using Microsoft.Extensions.Diagnostics.HealthChecks;
using Microsoft.Extensions.Hosting;

namespace Do.AspNetCore;

/// <summary>Gathers what the page shows, as JSON. The writer escapes <c>&lt;</c> and <c>&amp;</c>, so it is safe inside a script element.</summary>
internal static class InspectorData
{
    public static async Task<ReadOnlyMemory<byte>> ReadAsync(Scope scope, IHostEnvironment environment, CancellationToken token)
    {
        // Checking a singleton that is down would retry its build, so those are only listed.
        var down = new List<HealthTarget>();
        bool IsUp(HealthTarget target)
        {
            if (target.Nodes.Length == 0)
            {
                down.Add(target);
            }

            return target.Nodes.Length > 0;
        }

        var results = await HealthRun.CheckAsync(scope, IsUp, token).ConfigureAwait(false);
        results.AddRange(down.Select(target => (target, target.Entry(HealthCheckResult.Unhealthy("It is not up."), TimeSpan.Zero))));

        // The scopes of requests come and go too fast to be worth showing.
        var reader = new GraphReader(scope, withDescendants: false);
        var graph = reader.Read();
        var health = results.SelectMany(result => result.Target.Bindings, (result, binding) => (Service: reader.Find(binding), result.Entry))
            .Where(result => result.Service is not null)
            .OrderBy(result => result.Entry.Status)
            .DistinctBy(result => result.Service);

        var buffer = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(buffer))
        {
            json.WriteStartObject();
            json.WriteString("application", environment.ApplicationName);
            json.WriteString("environment", environment.EnvironmentName);
            json.WriteBoolean("isShuttingDown", !scope.IsOpenToRoot);
            json.WritePropertyName("graph");
            JsonFormat.Write(json, graph);
            JsonFormat.Objects(json, "health", health, result =>
            {
                json.WriteNumber("id", result.Service!.Id);
                json.WriteString("status", result.Entry.Status.ToString().ToLowerInvariant());
                json.WriteString("description", result.Entry.Description ?? result.Entry.Exception?.Message);
                json.WriteString("causedBy", result.Entry.Data.GetValueOrDefault("causedBy") as string);
            });
            json.WriteEndObject();
        }

        return buffer.WrittenMemory;
    }
}
