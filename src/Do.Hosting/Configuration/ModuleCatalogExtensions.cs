using Microsoft.Extensions.Configuration;

namespace Do;

/// <summary>Lets configuration choose modules.</summary>
public static class ModuleCatalogExtensions
{
    private const string Enabled = "Enabled";

    /// <summary>
    /// Loads each module of the catalogue that has a key in the section, unless that key, or <c>Enabled</c> below it, is false.
    /// All the chosen modules are made from their settings before the first is loaded.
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

        var chosen = listed.Where(entry => IsOn(entry) && IsOn(entry.GetSection(Enabled)))
            .OrderBy(entry => catalog.Entries.IndexOf(entry.Key))
            .Select(entry => Create(injector, catalog, entry))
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

    private static IModule Create(Injector injector, ModuleCatalog catalog, IConfigurationSection entry)
    {
        var module = catalog.Entries[entry.Key](new(entry))
            ?? throw new ArgumentException($"The catalogue returned null for {ServiceKey.Quote(entry.Key)}. Return a module.", nameof(catalog));
        var hasSettings = entry.GetChildren().Any(setting => !setting.Key.Equals(Enabled, StringComparison.OrdinalIgnoreCase));
        return hasSettings && ModuleInfo.Find(injector.Scope, module.Name) is not null ? throw SettingErrors.LoadedAlready(entry.Path, module.Name) : module;
    }

    private static bool IsOn(IConfigurationSection setting) => string.IsNullOrEmpty(setting.Value)
        || (bool.TryParse(Variables.Expand(setting.Value, setting.Path), out var isOn) ? isOn : throw SettingErrors.NotASwitch(setting.Path));
}
