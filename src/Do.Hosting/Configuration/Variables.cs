using System.Text.RegularExpressions;

namespace Do;

/// <summary>Fills environment variables into settings.</summary>
internal static partial class Variables
{
    /// <summary>Replaces <c>$NAME</c>, <c>${NAME}</c> and <c>$$</c> in one pass, so that a variable's own text stays as it is.</summary>
    public static string? Expand(string? text, string path) => text is null ? null : Reference().Replace(text, match => match.Value switch
    {
        "$$" => "$",
        "${" => throw SettingErrors.BadReference(path),
        _ => Read(match.Groups["name"].Value, match.Value.EndsWith('}'), path),
    });

    // What follows a stray dollar sign in a password is a secret, so only what is plainly a variable's name is shown.
    private static string Read(string name, bool hasBraces, string path) => Environment.GetEnvironmentVariable(name)
        ?? throw SettingErrors.Unset(path, hasBraces || (name.Contains('_') && !name.Any(char.IsLower)) ? name : null);

    [GeneratedRegex(@"\$(?:\$|(?<name>[A-Za-z_][A-Za-z0-9_]*)|\{(?:(?<name>[A-Za-z_][A-Za-z0-9_]*)\})?)")]
    private static partial Regex Reference();
}
