using System.Globalization;
using Microsoft.Extensions.Configuration;

namespace Do;

/// <summary>One module's part of the configuration, with environment variables filled in. Its errors give a path, and never a value.</summary>
public sealed class ModuleSettings
{
    internal ModuleSettings(IConfigurationSection source)
    {
        var values = source.AsEnumerable().Select(pair => KeyValuePair.Create(pair.Key, Variables.Expand(pair.Value, pair.Key)));
        Section = new ConfigurationBuilder().AddInMemoryCollection(values).Build().GetSection(source.Path);
    }

    /// <summary>A copy of the module's section, for lists, nested objects and Microsoft's binder.</summary>
    public IConfigurationSection Section { get; }

    /// <summary>Returns a setting's text.</summary>
    /// <exception cref="InjectorException">It is missing or blank.</exception>
    public string Required(string key) => Find(key) ?? throw SettingErrors.Missing(PathOf(key));

    /// <summary>Returns a setting, parsed in the invariant culture.</summary>
    /// <exception cref="InjectorException">It is missing, blank or no <typeparamref name="T"/>.</exception>
    public T Required<T>(string key)
        where T : IParsable<T> => Parse<T>(key, Required(key));

    /// <summary>Returns a setting, parsed in the invariant culture, or the fallback if it is missing or blank.</summary>
    /// <exception cref="InjectorException">It is no <typeparamref name="T"/>.</exception>
    public T Optional<T>(string key, T fallback)
        where T : IParsable<T> => Find(key) is { } text ? Parse<T>(key, text) : fallback;

    // The invariant culture would read 1,5 as 15, and 30 as thirty days.
    private static bool IsMisread<T>(T value, string text) =>
        (value is double or float or decimal or Half && text.Contains(',')) || (value is TimeSpan && !text.Contains(':'));

    // JSON and YAML make no difference between 587, 587.0 and 5.87e2.
    private static string? AsPlainNumber(string text) => decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
        ? number.ToString("0.############################", CultureInfo.InvariantCulture)
        : null;

    private T Parse<T>(string key, string text)
        where T : IParsable<T> =>
        (T.TryParse(text, CultureInfo.InvariantCulture, out var value) || T.TryParse(AsPlainNumber(text), CultureInfo.InvariantCulture, out value)) && !IsMisread(value, text)
            ? value
            : throw SettingErrors.NotParsed(PathOf(key), ServiceType<T>.Instance.Name);

    private string? Find(string key)
    {
        ArgumentException.ThrowIfNullOrEmpty(key);
        var setting = Section.GetSection(key);
        return !string.IsNullOrWhiteSpace(setting.Value) ? setting.Value : setting.GetChildren().Any() ? throw SettingErrors.NotAValue(setting.Path) : null;
    }

    private string PathOf(string key) => ConfigurationPath.Combine(Section.Path, key);
}
