namespace Do;

/// <summary>The errors of configuration. Any value may be a secret, so none is ever shown.</summary>
internal static class SettingErrors
{
    public static InjectorException NoModules(string path, ModuleCatalog catalog) =>
        Error($"The configuration has no modules under {Show(path)}.", $"Check the section's name, and give it a key for each module. {Known(catalog)}");

    public static InjectorException UnknownModule(string path, bool isListItem, ModuleCatalog catalog) => Error(
        $"The setting {Show(path)} names no module of the catalogue.",
        $"{(isListItem ? "Write the modules as keys, not as a list." : "Correct or remove it.")} {Known(catalog)}");

    public static InjectorException NotASwitch(string path) =>
        Error($"The setting {Show(path)} does not say whether to load the module.", "Give it true or false, or give the module its settings as keys below it.");

    public static InjectorException LoadedAlready(string path, string module) =>
        Error($"The settings under {Show(path)} cannot take effect, because the module {ServiceKey.Quote(module)} is loaded already.", "Load the catalogue first.");

    public static InjectorException Missing(string path) => Error($"The required setting {Show(path)} is missing or blank.", "Give it a value.");

    public static InjectorException NotAValue(string path) => Error($"The setting {Show(path)} has settings below it.", "Give it a single value.");

    public static InjectorException Contradicted(string path, string other) =>
        Error($"The settings {Show(path)} and {Show(other)} disagree on whether to load the module.", "Remove one of them.");

    public static InjectorException NotParsed(string path, string type, string? remedy) =>
        Error($"The setting {Show(path)} is not a valid {type}.", remedy ?? "Write it as the invariant culture does, such as 1234.5, true, 00:00:30 or 2030-12-31.");

    public static InjectorException Unset(string path, string? variable, bool isTemplate) => Error(
        $"The setting {Show(path)} reads {(variable is null ? "an environment variable that" : $"the environment variable {variable}, which")} is not set.",
        isTemplate ? "Set the variable, or write $$ for a dollar sign." : "Set the variable. If the text is no reference, put it in a variable of its own and refer to that.");

    public static InjectorException BadReference(string path) =>
        Error($"The setting {Show(path)} has a ${{ that is not followed by a variable's name and }}.", "Write ${NAME}, or $$ for a dollar sign.");

    private static string Show(string path) => path.Length == 0 ? "its root" : ServiceKey.Quote(path);

    private static string Known(ModuleCatalog catalog) =>
        catalog.Entries.Count == 0 ? "The catalogue is empty." : $"The catalogue has: {string.Join(", ", catalog.Entries.Keys.Select(ServiceKey.Quote))}.";

    private static InjectorException Error(string cause, string remedy) => new(new ErrorText([]).Cause(cause).Line(remedy));
}
