namespace Do;

/// <summary>Another container, which is asked for the keys that the injector does not have.</summary>
internal abstract class HostServices
{
    /// <summary>The error of reaching a scoped service of the host, the last of the path, from a singleton or from the root.</summary>
    public static LifetimeMismatchException Mismatch(IReadOnlyList<ServiceKey> path, ServiceKey? captor)
    {
        var text = new ErrorText(path, captor is null ? [] : [captor.Value]);
        text.Cause(captor is { } singleton
                ? $"The host's {text[path[^1]]} is scoped, so the singleton {text[singleton]} cannot depend on it: it would outlive the scope."
                : $"The host's {text[path[^1]]} is scoped, and was invoked from the root injector, outside any scope.")
            .Line($"Invoke it from a service registered with {nameof(ScopedExtensions.ProvideScoped)}, or from a scope opened with {nameof(Injector.CreateScope)}.");
        return new(text) { Captor = captor };
    }

    public abstract bool Has(ServiceKey key);

    /// <summary>Whether the host has the service once in each scope, so that no singleton may hold it.</summary>
    public abstract bool IsScoped(ServiceKey key);

    /// <summary>Returns the service, which must be of the key's type, or null if the host has none either.</summary>
    public abstract object? Resolve(Injector from, ServiceKey key);

    /// <summary>Whether the instance came from the host, so that a provider which passes it on does not come to own it.</summary>
    public abstract bool Made(object instance, Scope scope);
}
