namespace Do;

/// <summary>The modules that configuration may choose from. Load the chosen ones with <c>injector.Use(catalog, section)</c>.</summary>
public sealed class ModuleCatalog
{
    internal OrderedDictionary<string, Func<ModuleSettings, IModule>> Entries { get; } = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>Adds a module that takes no settings, under its own name.</summary>
    public ModuleCatalog Add(IModule module)
    {
        ArgumentNullException.ThrowIfNull(module);
        return Add(module.Name, _ => module);
    }

    /// <summary>Adds a module that is made from its settings, if it is chosen.</summary>
    /// <param name="name">Its key in the configuration. Letter case is ignored, as it is in all keys there.</param>
    /// <param name="create">Reads the settings and returns the module.</param>
    public ModuleCatalog Add(string name, Func<ModuleSettings, IModule> create)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        ArgumentNullException.ThrowIfNull(create);
        if (name.Contains(':'))
        {
            throw new ArgumentException($"{ServiceKey.Quote(name)} cannot be a key, because ':' separates the levels of configuration. Choose another name.", nameof(name));
        }

        return Entries.TryAdd(name, create)
            ? this
            : throw new ArgumentException($"The catalogue has a module named {ServiceKey.Quote(name)} already, ignoring case. Choose another name.", nameof(name));
    }
}
