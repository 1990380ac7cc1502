namespace Do;

/// <summary>The errors of registering, and of using an injector that has shut down.</summary>
internal static class UsageErrors
{
    private const string ObjectName = "Do.Injector";

    public static string Describe(Scope scope) =>
        scope.Parent is null ? "the injector" : scope.Name is { } name ? $"the scope {ServiceKey.Quote(name)}" : "the scope";

    public static bool IsClosed(Exception error) => error is ObjectDisposedException { ObjectName: ObjectName };

    public static ObjectDisposedException Closed(Scope scope, ServiceKey? key = null)
    {
        var closed = scope.FromRoot().FirstOrDefault(level => level.State != ScopeState.Open) ?? scope;
        var subject = key is null ? "This call is refused" : $"{key} cannot be invoked";
        var text = new ErrorText(key is null ? [] : [.. ErrorText.PathOf(Trail.Asker(scope.Injector)), key.Value]);
        return new(ObjectName, (closed.State == ScopeState.Closed
            ? text.Cause($"{subject}, because {Describe(closed)} has shut down.").Line("Finish using it before it is shut down or disposed.")
            : text.Cause($"{subject}, because {Describe(closed)} is shutting down.")
                .Line("Only services that are built and not yet stopped remain. Invoke what a hook needs in its service's provider.")).ToString());
    }

    public static InjectorException Sealed(ServiceKey? key) => new(Text($"{key?.ToString() ?? "A module"} cannot be registered or changed: the injector is sealed.")
        .Line($"Do it before {nameof(RegistrationExtensions.Seal)}, or on a {nameof(OverrideExtensions.Clone)} or a scope, which start unsealed."));

    public static DuplicateServiceException Duplicate(Definition first, Definition second) => new(Text($"{second.Key} is registered already.")
        .Line($"First: {Place(first)}")
        .Line($"Again: {Place(second)}")
        .Line($"Give one of them a name{(second.Module is null ? "" : ", make one Private()")}, or use {nameof(OverrideExtensions.Override)} to replace the first."));

    public static InjectorException EagerNotSingleton(Binding binding) => new(Text($"{binding.Key} cannot be eager, because it is not a singleton.")
        .Line($"Register it with {nameof(SingletonExtensions.Provide)}, or remove Eager()."));

    public static InjectorException PrivateOutsideModule(ServiceKey key) => new(Text($"{key} cannot be private, because no module is registering it.")
        .Line("Call Private() inside a module's Register, on the injector that it receives."));

    public static InjectorException OverrideWhileLoading(ServiceKey key, string module) =>
        new(Text($"The module {ServiceKey.Quote(module)} cannot override its own {key} while it is loading.")
            .Line($"Register the right provider in the first place, or override it after {nameof(ModuleExtensions.Use)} has returned."));

    public static DuplicateServiceException ModuleNameTaken(string name, IModule first, IModule second) =>
        new(Text($"Two modules are named {ServiceKey.Quote(name)}: {Describe(first)} and {Describe(second)}.")
            .Line($"Rename one, or use {nameof(ModuleExtensions.ReplaceModule)} to put one in the other's place."));

    public static CircularDependencyException ImportCycle(string[] names) =>
        new(Text($"Modules import each other: {ErrorText.Join(Array.ConvertAll(names, ServiceKey.Quote))}.")
            .Line("Move what they share into a module of its own, and import that from both."));

    public static InjectorException NoSuchModule(Scope scope, string name)
    {
        var loaded = ModuleInfo.LoadedIn(scope).Select(module => module.Name).ToList();
        return new(loaded.Contains(name)
            ? Text($"The module {ServiceKey.Quote(name)} was loaded by a parent of this scope.").Line("Replace it there, or on a clone.")
            : Text($"No module named {ServiceKey.Quote(name)} is loaded.")
                .Line(loaded.Count == 0 ? $"Load it first with {nameof(ModuleExtensions.Use)}." : $"Loaded: {string.Join(", ", loaded.Take(20).Select(ServiceKey.Quote))}."));
    }

    private static ErrorText Text(string cause) => new ErrorText([]).Cause(cause);

    private static string Place(Definition definition) =>
        definition.Module is { } module ? $"{definition.Source}, in the module {ServiceKey.Quote(module.Name)}" : $"{definition.Source}";

    private static string Describe(IModule module) => module is DelegateModule ? "a delegate" : TypeNames.OfInstance(module, qualified: true);
}
