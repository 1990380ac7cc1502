using System.Text.Json;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Diagnostics.HealthChecks;

namespace Do;

/// <summary>Writes a health report as JSON.</summary>
internal static class HealthResponse
{
    public static async Task WriteAsync(HttpResponse response, HealthReport report, bool includesDetails)
    {
        response.StatusCode = report.Status == HealthStatus.Unhealthy ? StatusCodes.Status503ServiceUnavailable : StatusCodes.Status200OK;
        response.ContentType = "application/json; charset=utf-8";
        response.Headers.CacheControl = "no-store";
        using (var json = new Utf8JsonWriter(response.BodyWriter))
        {
            json.WriteStartObject();
            WriteResult(json, report.Status, report.TotalDuration);
            json.WriteStartObject("services");
            foreach (var (name, entry) in report.Entries.OrderBy(entry => entry.Key, StringComparer.Ordinal))
            {
                json.WriteStartObject(name);
                WriteResult(json, entry.Status, entry.Duration);
                if (includesDetails)
                {
                    WriteIfAny(json, "description", entry.Description);
                    WriteIfAny(json, "exception", entry.Exception?.ToString());
                    WriteIfAny(json, "causedBy", entry.Data.GetValueOrDefault("causedBy") as string);
                }

                json.WriteEndObject();
            }

            json.WriteEndObject();
            json.WriteEndObject();
        }

        await response.BodyWriter.FlushAsync().ConfigureAwait(false);
    }

    private static void WriteResult(Utf8JsonWriter json, HealthStatus status, TimeSpan duration)
    {
        json.WriteString("status", status.ToString());
        json.WriteNumber("durationMs", Math.Round(duration.TotalMilliseconds, 3));
    }

    private static void WriteIfAny(Utf8JsonWriter json, string name, string? text)
    {
        if (text is not null)
        {
            json.WriteString(name, text);
        }
    }
}
