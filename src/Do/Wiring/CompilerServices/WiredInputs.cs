using System.ComponentModel;

namespace Do.CompilerServices;

/// <summary>For generated code: gets the inputs that no public verb gives in one expression.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class WiredInputs
{
    /// <summary>The service, or null if it is not registered.</summary>
    public static object? Find<T>(Injector injector, NamedKey<T> key = default)
        where T : notnull => injector.TryInvoke(key, out var service) ? service : null;

    /// <summary>What a wired provider's collection parameter would get.</summary>
    public static object Collect(Injector injector, Need members)
    {
        var from = injector.Scope.State == ScopeState.Closed ? throw UsageErrors.Closed(injector.Scope, members.Key) : Resolver.Lasting(injector);
        return (Lookup.Preferred(from.Scope, from.Module, members) is { } whole ? Resolver.Resolve(from, whole) : null)
            ?? Providers.Collect(from, from.Module, members.Collector!, withHosts: true);
    }

    /// <summary>The key with a registration's own name, which may be none.</summary>
    public static NamedKey<T> Key<T>(object? name)
        where T : notnull => name is null ? default : new(name);

    /// <summary>Returns a registration's own name, if the parameter can take it.</summary>
    public static object? Name<T>(object? name, string parameter, bool isOptional) =>
        name is T || (name is null && isOptional) ? name : throw WiringErrors.WrongName<T>(parameter, name);
}
