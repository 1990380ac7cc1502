namespace Do;

/// <summary>A dependency that is known without running the provider. It informs validation and the graph, and never causes a build.</summary>
internal readonly record struct Dependency(ServiceKey Key, DependencyKind Kind);

internal enum DependencyKind
{
    /// <summary>Every build invokes it.</summary>
    Required,

    /// <summary>Every build invokes it if it is registered.</summary>
    Optional,

    /// <summary>Some builds invoke it.</summary>
    Conditional,

    /// <summary>It is invoked after the build, so it must exist but closes no cycle.</summary>
    Deferred,

    /// <summary>Every build invokes all registrations of the type.</summary>
    All,
}
