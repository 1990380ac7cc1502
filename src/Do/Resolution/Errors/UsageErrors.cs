namespace Do;

/// <summary>The errors of registering, and of using an injector that has shut down.</summary>
internal static class UsageErrors
{
    private const string ObjectName = "Do.Injector";

    public static bool IsClosed(Exception error) => error is ObjectDisposedException { ObjectName: ObjectName };

    /// <summary>Throws unless the scope takes registrations. The caller holds the monitor of its registry.</summary>
    public static void ThrowIfReadOnly(Scope scope, Definition? definition = null)
    {
        if (scope.State != ScopeState.Open || scope.Registry!.IsSealed)
        {
            throw scope.State != ScopeState.Open ? Closed(scope) : Sealed(definition?.Key);
        }
    }

    private static InjectorException Sealed(ServiceKey? key) => new(ErrorText.Of($"{key?.ToString() ?? "A module"} cannot be registered or changed: the injector is sealed.")
        .Line("Do it before Seal, or on a Clone or a scope, which start unsealed."));

    public static ObjectDisposedException Closed(Scope scope, ServiceKey? key = null, bool isStopped = false)
    {
        var closed = scope.FromRoot().FirstOrDefault(level => level.State != ScopeState.Open) ?? scope;
        var subject = key is null ? "This call is refused" : $"{key} cannot be invoked";
        var text = new ErrorText(key is null ? [] : [.. Step.PathOf(Trail.Asker(scope.Injector)), key.Value]);
        return new(ObjectName, (closed.State == ScopeState.Closed
            ? text.Cause($"{subject}, because {closed} has shut down.").Line("Finish using it before it is shut down or disposed.")
            : isStopped
            ? text.Cause($"{subject}, because {closed} is shutting down and has stopped it already.")
                .Line($"To have it stop later, add DependsOn<{key!.Value.Type.Name}>({(key.Value.GivenName is { } name ? ServiceKey.FormatName(name) : "")}) "
                    + $"to the registration of {BeingStopped(scope)?.Binding.Name ?? "the service whose hook needs it"}.")
            : text.Cause($"{subject}, because {closed} is shutting down.").Line("Only shutdown hooks can still open scopes and build services.")).ToString());
    }

    public static DuplicateServiceException Duplicate(Definition first, Definition second) => new(ErrorText.Of($"{second.Key} is registered already.")
        .Line($"First: {Place(first)}")
        .Line($"Again: {Place(second)}")
        .Line($"Give one of them a name, make it a member of the collection with Key<{second.Key.Type.Name}>.Unique(){(second.Module is null ? "" : ", make one Private()")}, or use Override to replace the first."));

    public static InjectorException EagerNotSingleton(Binding binding) => new(ErrorText.Of($"{binding.Key} cannot be eager, because it is not a singleton.")
        .Line($"Register it with Provide, or remove Eager()."));

    public static InjectorException PrivateOutsideModule(ServiceKey key) => new(ErrorText.Of($"{key} cannot be private, because no module is registering it.")
        .Line("Call Private() inside a module's Register, on the injector that it receives."));

    public static InjectorException OverrideWhileLoading(ServiceKey key, string module) =>
        new(ErrorText.Of($"The module {ServiceKey.Quote(module)} cannot override its own {key} while it is loading.")
            .Line($"Register the right provider in the first place, or override it after Use has returned."));

    public static DuplicateServiceException ModuleNameTaken(string name, IModule first, IModule second) =>
        new(ErrorText.Of($"Two modules are named {ServiceKey.Quote(name)}: {Describe(first)} and {Describe(second)}.")
            .Line($"Rename one, or use ReplaceModule to put one in the other's place."));

    public static CircularDependencyException ImportCycle(string[] names) =>
        new(ErrorText.Of($"Modules import each other: {ErrorText.Join(Array.ConvertAll(names, ServiceKey.Quote))}.")
            .Line("Move what they share into a module of its own, and import that from both."));

    public static InjectorException NoSuchModule(Scope scope, string name)
    {
        var loaded = Lookup.Modules(scope).Select(module => module.Name).ToList();
        return new(loaded.Contains(name)
            ? ErrorText.Of($"The module {ServiceKey.Quote(name)} was loaded by a parent of this scope.").Line("Replace it there, or on a clone.")
            : ErrorText.Of($"No module named {ServiceKey.Quote(name)} is loaded.")
                .Line(loaded.Count == 0 ? $"Load it first with Use." : $"Loaded: {string.Join(", ", loaded.Take(20).Select(ServiceKey.Quote))}."));
    }

    // A quick disposal does not say whose turn it is, but goes from the last built to the first.
    private static Node? BeingStopped(Scope scope) =>
        scope.FromRoot().LastOrDefault(level => level.ClosingThread == Environment.CurrentManagedThreadId) is { } closing
            ? closing.Nodes.ToList().Where(node => node.State == NodeState.Stopped).MinBy(node => node.Order)
            : Stops.Current.Value;

    private static string Place(Definition definition) =>
        definition.Module is { } module ? $"{definition.Source}, in the module {ServiceKey.Quote(module.Name)}" : $"{definition.Source}";

    private static string Describe(IModule module) => module is DelegateModule ? "a delegate" : TypeNames.OfInstance(module, qualified: true);
}
