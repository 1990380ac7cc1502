namespace Do;

/// <summary>Takes snapshots of an injector's dependency graph.</summary>
public static class GraphExtensions
{
    /// <summary>Describes the services of the injector, of its parents and of its open scopes. It builds nothing.</summary>
    public static InjectorGraph Explain(this Injector injector)
    {
        ArgumentNullException.ThrowIfNull(injector);
        return new GraphReader(injector.Scope, withDescendants: true).Read();
    }

    /// <summary>Describes one service, with all that it depends on and all that depends on it. It builds nothing.</summary>
    /// <exception cref="ServiceNotFoundException">The key is not registered.</exception>
    public static InjectorGraph Explain<T>(this Injector injector, NamedKey<T> key = default)
        where T : notnull
    {
        ArgumentNullException.ThrowIfNull(injector);
        var reader = new GraphReader(injector.Scope, withDescendants: true);
        var subject = reader.Find(Lookup.Find(injector, key.Untyped)) ?? throw LookupErrors.NothingTo("explain", injector, key.Untyped);
        return reader.Read(subject);
    }
}
