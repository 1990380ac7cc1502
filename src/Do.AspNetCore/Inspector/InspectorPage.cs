using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Http;

namespace Do.AspNetCore;

/// <summary>Joins the files in the Page folder into one document, whose policy lets only its own script and style apply.</summary>
internal static class InspectorPage
{
    private static readonly string _style = Decode(InspectorFiles.Style);

    private static readonly string _script = string.Join('\n', new[]
    {
        InspectorFiles.Model, InspectorFiles.Layout, InspectorFiles.Routes, InspectorFiles.Diagram, InspectorFiles.Lists, InspectorFiles.Details, InspectorFiles.Main,
    }.Select(Decode));

    // The document before and after its data.
    private static readonly byte[][] _halves = Array.ConvertAll(
        Decode(InspectorFiles.Document).Split("{{data}}"),
        half => Encoding.UTF8.GetBytes(half.Replace("{{style}}", _style).Replace("{{script}}", _script)));

    private static readonly string _policy =
        $"default-src 'none'; script-src {Hash(_script)}; style-src {Hash(_style)}; img-src data:; base-uri 'none'; form-action 'none'; "
        + "frame-ancestors 'none'; require-trusted-types-for 'script'; trusted-types 'none'";

    public static async Task WriteAsync(HttpResponse response, ReadOnlyMemory<byte> data, CancellationToken token)
    {
        response.ContentType = "text/html; charset=utf-8";
        response.ContentLength = _halves[0].Length + data.Length + _halves[1].Length;
        response.Headers.ContentSecurityPolicy = _policy;
        response.Headers.XContentTypeOptions = "nosniff";
        response.Headers.CacheControl = "no-store";
        await response.Body.WriteAsync(_halves[0], token).ConfigureAwait(false);
        await response.Body.WriteAsync(data, token).ConfigureAwait(false);
        await response.Body.WriteAsync(_halves[1], token).ConfigureAwait(false);
    }

    // A browser turns CRLF into LF before it hashes a script.
    private static string Decode(string base64) => Encoding.UTF8.GetString(Convert.FromBase64String(base64)).ReplaceLineEndings("\n");

    private static string Hash(string text) => $"'sha256-{Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(text)))}'";
}
