global using static Do.Hosting.Tests.Settings;

namespace Do.Hosting.Tests;

internal static class Settings
{
    /// <summary>A size or a seed that the environment may set for a longer run.</summary>
    public static int Setting(string name, int fallback) => Environment.GetEnvironmentVariable(name) is { } text ? int.Parse(text, provider: null) : fallback;
}
