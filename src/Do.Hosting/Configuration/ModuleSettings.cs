using Microsoft.Extensions.Configuration;

namespace Do;

/// <summary>One module's part of the configuration, with environment variables filled in. Its errors give a path, and never a value.</summary>
public sealed class ModuleSettings
{
    internal ModuleSettings(IConfigurationSection source, SettingSources sources)
    {
        var values = source.AsEnumerable().Select(pair => KeyValuePair.Create(pair.Key, sources.Expand(pair.Key, pair.Value)));
        Section = new ConfigurationBuilder().AddInMemoryCollection(values).Build().GetSection(source.Path);
    }

    /// <summary>A copy of the module's section, for lists, nested objects and Microsoft's binder.</summary>
    public IConfigurationSection Section { get; }

    /// <summary>Returns a setting's text.</summary>
    /// <exception cref="InjectorException">It is missing or blank.</exception>
    public string Required(string key) => Find(key) ?? throw SettingErrors.Missing(PathOf(key));

    /// <summary>Returns a setting, parsed in the invariant culture.</summary>
    /// <exception cref="InjectorException">It is missing, blank, no <typeparamref name="T"/>, or can be read in two ways.</exception>
    public T Required<T>(string key)
        where T : IParsable<T> => SettingParser.Parse<T>(Required(key), PathOf(key));

    /// <summary>Returns a setting, parsed in the invariant culture, or the fallback if it is missing or blank.</summary>
    /// <exception cref="InjectorException">It is no <typeparamref name="T"/>, or can be read in two ways.</exception>
    public T Optional<T>(string key, T fallback)
        where T : IParsable<T> => Find(key) is { } text ? SettingParser.Parse<T>(text, PathOf(key)) : fallback;

    private string? Find(string key)
    {
        ArgumentException.ThrowIfNullOrEmpty(key);
        var setting = Section.GetSection(key);
        return !string.IsNullOrWhiteSpace(setting.Value) ? setting.Value : setting.GetChildren().Any() ? throw SettingErrors.NotAValue(setting.Path) : null;
    }

    private string PathOf(string key) => ConfigurationPath.Combine(Section.Path, key);
}
