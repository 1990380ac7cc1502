using System.Text;
using Microsoft.Extensions.Configuration;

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
