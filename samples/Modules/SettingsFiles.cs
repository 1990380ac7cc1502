using System.Text;
using System.Text.Json;
using Microsoft.Extensions.Configuration;
using YamlDotNet.Core;

namespace Modules;

internal static class SettingsFiles
{
    /// <summary>Adds a JSON or YAML file, by its extension.</summary>
    public static IConfigurationBuilder AddSettingsFile(this IConfigurationBuilder builder, string path)
    {
        CheckEncoding(path);

        // begin-snippet: configuration-files
        return Path.GetExtension(path).ToUpperInvariant() is ".YAML" or ".YML"
            ? builder.AddYamlFile(path)
            : builder.AddJsonFile(path);
        // end-snippet
    }

    /// <summary>Says where a file could not be parsed. A parser's own message quotes the file, and so perhaps a secret.</summary>
    public static string Describe(Exception error) => error switch
    {
        AnchorNotFoundException => "A value begins with *, which YAML takes for a reference. Put it in quotes.",
        YamlException yaml => $"Line {yaml.Start.Line}, column {yaml.Start.Column}: this is not valid YAML. Check the indentation and for a repeated key, and quote a value that has punctuation.",
        JsonException json => $"Line {json.LineNumber + 1}, byte {json.BytePositionInLine + 1}: this is not valid JSON. Check the quotes, commas and backslashes.",
        { InnerException: { } inner } => Describe(inner),
        _ => "The file must hold one object of settings, in which no key comes twice, and nothing is left unclosed.",
    };

    // Both providers follow a byte-order mark, and otherwise assume UTF-8 and silently replace what is not.
    private static void CheckEncoding(string path)
    {
        using var reader = new StreamReader(path, Encoding.UTF8, detectEncodingFromByteOrderMarks: true);
        for (var number = 1; reader.ReadLine() is { } line; number++)
        {
            if (line.AsSpan().ContainsAny('\uFFFD', '\0'))
            {
                throw new InvalidDataException($"Line {number} of {path} is not UTF-8. Save the file as UTF-8.");
            }
        }
    }
}
