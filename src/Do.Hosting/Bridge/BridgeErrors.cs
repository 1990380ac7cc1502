namespace Do;

/// <summary>The errors of using two containers together.</summary>
internal static class BridgeErrors
{
    public static InjectorException NotAdded(string feature) =>
        new(Text($"{feature} needs an injector, and the host has none.").Line("Call AddDo on the host's services before the host is built."));

    public static InjectorException OptionsTooLate() =>
        new(Text("The injector cannot take these options, because an earlier AddDo has created it.").Line("Give the options to the first AddDo."));

    public static InjectorException AttachedTwice() =>
        new(Text("The injector was joined to a service provider before, or an attempt to do so failed, and it can serve only one.")
            .Line("Remove the extra call to BuildServiceProvider, or give each provider a collection of its own."));

    public static InjectorException ConstantReplaced(ServiceKey key) =>
        new(Text($"{key} was replaced too late: it is a disposable value, which the host was given ready-made so that it would not dispose it.")
            .Line("Override it in another AddDo, which runs while the host's services can still change."));

    public static InjectorException HostIsBuilt(ServiceKey key, string change, bool isRoot) =>
        new(Text(isRoot
                ? $"{key} cannot be {change} once the host is built, because the host and its services would keep the old instance."
                : $"{key} cannot be {change} in a scope of the host, because the host shares a singleton among all its scopes.")
            .Line("Make the change in ConfigureDo, or on a Clone or a scope from the injector's own CreateScope."));

    public static InjectorException ScopeIsInUse(ServiceKey key, string change) =>
        new(Text($"{key} cannot be {change} in this scope, because the host has taken services from it and would keep them.")
            .Line("Make the change before anything is invoked, and leave it in place until the scope ends."));

    public static InjectorException WouldBeDisposed(ServiceKey key, Node? owner, bool isBorrowed)
    {
        var (reason, remedy) = isBorrowed ? ("is borrowed", "Register the instance with ProvideValue or with the host")
            : owner is null ? ("is one of the host's own, with another lifetime", "Have the host's consumers ask for the host's own key")
            : owner.Binding.IsValue ? ($"is the value of {owner.Binding.Key}", "Use Alias for a second key, mark a scope's value Owned()")
            : ($"belongs to the longer-lived {owner.Binding.Key}", "Use Alias, which keeps the lifetime");
        return new(new ErrorText([key]).Cause($"The host cannot be given {key}: it disposes whatever it is given, and this instance {reason}.")
            .Line($"{remedy}, or invoke it from the injected {nameof(Injector)}."));
    }

    /// <summary>The loop with the host's service in its place, or null if the call is no part of it.</summary>
    public static CircularDependencyException? Through(CircularDependencyException error, HostCall call)
    {
        var loop = error.Loop.ToList();
        if (call.Asker is null || loop.Contains(call.Key) || loop.IndexOf(call.Asker.Binding.Key) is not (>= 0 and var place))
        {
            return null;
        }

        loop.Insert(place + 1, call.Key);
        return BuildErrors.Cycle([.. error.Keys.SkipLast(error.Loop.Count + 1)], loop);
    }

    public static CircularDependencyException Deadlock(ServiceKey key, HostCall call, TimeSpan patience)
    {
        var text = new ErrorText([.. ErrorText.PathOf(call.Asker), call.Key], key);
        return new(text.Cause($"The host is waiting for {text[key]}, whose build on another thread has been blocked in the host's {text[call.Key]} "
                + $"for {patience.TotalSeconds} seconds. Each seems to need the other.")
            .Line($"Remove the loop through {text[call.Key]}. If that service is only slow, take it from the host once before the host starts."));
    }

    public static InjectorException ScopeIsLocked(HostCall call, ServiceKey holder)
    {
        var text = new ErrorText([.. ErrorText.PathOf(call.Asker), call.Key], holder);
        return new(text.Cause($"The host's {text[call.Key]} is out of reach: the host keeps the scope locked while another thread builds {text[holder]}.")
            .Line("Invoke the host's scoped services on the provider's own thread, and pass them to the worker."));
    }

    private static ErrorText Text(string cause) => new ErrorText([]).Cause(cause);
}
