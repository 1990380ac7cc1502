using System.Runtime.CompilerServices;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.Configuration.Memory;

namespace Do;

/// <summary>Tells which source a setting came from. A configuration that hides its sources counts as one file.</summary>
internal sealed class SettingSources(IConfiguration configuration)
{
    private readonly List<IConfigurationProvider> _lastFirst = [.. Providers(RootOf(configuration)).Reverse()];

    /// <summary>What each source has for the setting, from the last source to the first.</summary>
    public IEnumerable<string?> Values(IConfigurationSection setting) =>
        _lastFirst.Count == 0 ? [setting.Value] : _lastFirst.Select(provider => Value(provider, setting.Path));

    /// <summary>Fills in variables. Files and code are written for that; the environment, a command line or a vault holds finished text.</summary>
    public string? Expand(string path, string? text) => text?.Contains('$') != true ? text : Variables.Expand(
        text,
        path,
        isTemplate: _lastFirst.Find(provider => Value(provider, path) == text) is null or FileConfigurationProvider or StreamConfigurationProvider or MemoryConfigurationProvider);

    private static string? Value(IConfigurationProvider provider, string path) => provider.TryGet(path, out var value) ? value : null;

    private static IEnumerable<IConfigurationProvider> Providers(IConfigurationRoot? root) =>
        root?.Providers.SelectMany(provider => provider is ChainedConfigurationProvider { Configuration: IConfigurationRoot inner } ? Providers(inner) : [provider]) ?? [];

    private static IConfigurationRoot? RootOf(IConfiguration configuration)
    {
        try
        {
            return configuration is ConfigurationSection section ? RootField(section) : configuration as IConfigurationRoot;
        }
        catch (MissingFieldException)
        {
            return null;
        }
    }

    // A section has no public way back to its root. The runtime checks the field's name and type, and Native AOT binds it when compiling.
    [UnsafeAccessor(UnsafeAccessorKind.Field, Name = "_root")]
    private static extern ref IConfigurationRoot RootField(ConfigurationSection section);
}
