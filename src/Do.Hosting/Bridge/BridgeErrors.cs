namespace Do;

/// <summary>The errors of using two containers together.</summary>
internal static class BridgeErrors
{
    public static InjectorException NotAdded(string feature) =>
        new(ErrorText.Of($"{feature} needs an injector, and the host has none.").Line("Call AddDo on the host's services before the host is built."));

    public static InjectorException OptionsTooLate() =>
        new(ErrorText.Of("The injector cannot take these options, because an earlier AddDo has created it.").Line("Give the options to the first AddDo."));

    public static InjectorException NotBuilt(IReadOnlyList<ServiceKey> path) =>
        new(new ErrorText(path).Cause($"{path[^1]} is the host's, and the host is not built yet.").Line("Invoke it in a provider, or once the host is built."));

    public static InjectorException WrongClass(IReadOnlyList<ServiceKey> path, ServiceKey key, object instance) =>
        new(new ErrorText(path).Cause($"The host gave an instance of {TypeNames.OfInstance(instance)} for {key}.").Line($"Have its factory in the host return an instance of {key.Type.Name}."));

    public static InjectorException ChangedTooLate(ServiceKey key, string reason) =>
        new(ErrorText.Of($"{key} was changed too late: {reason}.").Line("Make the change in a last AddDo, which runs while the host's services can still change, or replace it in the service collection."));

    public static InjectorException OpenMember(ServiceKey key) =>
        new(ErrorText.Of($"The collection of {key} cannot be put in order: it has an unnamed registration, Unique() members after that, and an open generic of the host.")
            .Line("Make the unnamed registration Unique() too, or register it last."));

    public static InjectorException HostIsBuilt(ServiceKey key, string change, bool isRoot) =>
        new(ErrorText.Of(isRoot
                ? $"{key} cannot be {change} once the host is built, because the host and its services would keep the old instance."
                : $"{key} cannot be {change} in a scope of the host, because the host shares a singleton among all its scopes.")
            .Line("Make the change in ConfigureDo, or on a Clone or a scope from the injector's own CreateScope."));

    public static InjectorException ScopeIsInUse(ServiceKey key, string change) =>
        new(ErrorText.Of($"{key} cannot be {change} in this scope, because the host has taken services from it and would keep them.")
            .Line("Make the change before anything is invoked, and leave it in place until the scope ends."));

    public static InjectorException WouldBeDisposed(ServiceKey key, Node? owner, bool isBorrowed)
    {
        var (reason, remedy) = isBorrowed ? ("is borrowed", "Register the instance with ProvideValue or with the host")
            : owner is null ? ("is one of the host's own, with another lifetime", "Register an alias after its target, have the host's consumers ask for the host's own key")
            : owner.Binding.IsValue ? ($"is the value of {owner.Binding.Key}", "Use Alias for a second key, mark a scope's value Owned()")
            : ($"belongs to the longer-lived {owner.Binding.Key}", "Use Alias, which keeps the lifetime");
        return new(new ErrorText([key]).Cause($"The host cannot be given {key}: it disposes whatever it is given, and this instance {reason}.")
            .Line($"{remedy}, or invoke it from the injected {nameof(Injector)}."));
    }

    public static CircularDependencyException Deadlock(ServiceKey key, Step blocked, TimeSpan patience)
    {
        var text = new ErrorText(Step.PathOf(blocked), key);
        return new(text.Cause($"The host is waiting for {text[key]}, whose build on another thread has been blocked in the host for {patience.TotalSeconds} seconds. "
                + "Each seems to need the other.")
            .Line($"Remove the loop through {text[blocked.Binding.Key]}. If that service is only slow, take it from the host once before the host starts."));
    }
}
