using Microsoft.Extensions.Configuration;

namespace Do;

/// <summary>Lets configuration choose modules.</summary>
public static class ModuleCatalogExtensions
{
    private const string Enabled = "Enabled";

    /// <summary>
    /// Loads each module of the catalogue that has a key in the section, unless that key, or <c>Enabled</c> below it, is false.
    /// Where several sources give those, the last one decides. All the chosen modules are made from their settings before the first is loaded.
    /// </summary>
    /// <exception cref="InjectorException">A module is unknown, a required setting is missing, or an environment variable is not set.</exception>
    public static void Use(this Injector injector, ModuleCatalog catalog, IConfiguration section)
    {
        ArgumentNullException.ThrowIfNull(injector);
        ArgumentNullException.ThrowIfNull(catalog);
        ArgumentNullException.ThrowIfNull(section);
        var listed = section.GetChildren().ToList();
        if (listed.Count == 0)
        {
            throw SettingErrors.NoModules((section as IConfigurationSection)?.Path ?? "", catalog);
        }

        if (listed.Find(entry => !catalog.Entries.ContainsKey(entry.Key)) is { } unknown)
        {
            throw SettingErrors.UnknownModule(unknown.Path, unknown.Key.All(char.IsAsciiDigit), catalog);
        }

        var sources = new SettingSources(section);
        var chosen = listed.Where(entry => IsOn(entry, sources))
            .OrderBy(entry => catalog.Entries.IndexOf(entry.Key))
            .Select(entry => Create(injector, catalog, entry, sources))
            .ToList();
        var seen = new HashSet<string>();
        chosen.ForEach(LoadImportsFirst);
        chosen.ForEach(injector.Use);

        // The first instance of a module wins, and the configured one must not lose to an importer's own.
        void LoadImportsFirst(IModule module)
        {
            if (seen.Add(module.Name))
            {
                var configured = chosen.Find(other => other.Name == module.Name);
                ((configured ?? module).Imports ?? []).ToList().ForEach(LoadImportsFirst);
                if (configured is not null)
                {
                    injector.Use(configured);
                }
            }
        }
    }

    private static IModule Create(Injector injector, ModuleCatalog catalog, IConfigurationSection entry, SettingSources sources)
    {
        var module = catalog.Entries[entry.Key](new(entry, sources))
            ?? throw new ArgumentException($"The catalogue returned null for {ServiceKey.Quote(entry.Key)}. Return a module.", nameof(catalog));
        var hasSettings = entry.GetChildren().Any(setting => !setting.Key.Equals(Enabled, StringComparison.OrdinalIgnoreCase));
        return hasSettings && Lookup.Module(injector.Scope, module.Name) is not null ? throw SettingErrors.LoadedAlready(entry.Path, module.Name) : module;
    }

    // A blank says nothing, as it is what a deployment's template leaves of a variable that was not set.
    private static bool IsOn(IConfigurationSection entry, SettingSources sources)
    {
        var enabled = entry.GetSection(Enabled);
        foreach (var (own, below) in sources.Values(entry).Zip(sources.Values(enabled)))
        {
            var isOn = Read(own, entry.Path);
            if ((isOn is false ? false : Read(below, enabled.Path) ?? isOn) is { } verdict)
            {
                return isOn is true && !verdict ? throw SettingErrors.Contradicted(entry.Path, enabled.Path) : verdict;
            }
        }

        return enabled.Value is null ? true : throw SettingErrors.NotASwitch(enabled.Path);

        bool? Read(string? text, string path) =>
            string.IsNullOrEmpty(text) ? null : bool.TryParse(sources.Expand(path, text), out var isOn) ? isOn : throw SettingErrors.NotASwitch(path);
    }
}
