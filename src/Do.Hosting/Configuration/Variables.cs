using System.Text.RegularExpressions;

namespace Do;

/// <summary>Fills environment variables into settings.</summary>
internal static partial class Variables
{
    /// <summary>Replaces <c>$NAME</c>, <c>${NAME}</c> and <c>$$</c> in one pass, so that a variable's own text stays as it is.</summary>
    /// <param name="text">The setting's value.</param>
    /// <param name="path">Its path, for errors.</param>
    /// <param name="isTemplate">Whether its author escapes dollar signs. If not, only what is plainly a reference is replaced.</param>
    public static string Expand(string text, string path, bool isTemplate) => Reference().Replace(text, match =>
    {
        var (name, hasBraces) = (match.Groups["name"].Value, match.Value.EndsWith('}'));
        var isPlain = hasBraces || (name.Contains('_') && !name.Any(char.IsLower));
        var value = name.Length == 0 ? null : Environment.GetEnvironmentVariable(name);
        return match.Value switch
        {
            _ when !isTemplate && !hasBraces => (isPlain ? value : null) ?? match.Value,
            "$$" => "$",
            "${" => throw SettingErrors.BadReference(path),

            // What follows a stray dollar sign in a password is a secret, so only what is plainly a variable's name is shown.
            _ => value ?? throw SettingErrors.Unset(path, isPlain ? name : null, isTemplate),
        };
    });

    [GeneratedRegex(@"\$(?:\$|(?<name>[A-Za-z_][A-Za-z0-9_]*)|\{(?:(?<name>[A-Za-z_][A-Za-z0-9_]*)\})?)")]
    private static partial Regex Reference();
}
