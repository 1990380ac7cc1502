using System.Diagnostics;

namespace Do;

/// <summary>One registration, with its decorators, in an <see cref="InjectorGraph"/>.</summary>
[DebuggerDisplay("{Lifetime}, {State}", Name = "{Name,nq}")]
public sealed class GraphService
{
    internal GraphService(string name, GraphScope scope, Definition origin)
    {
        (Name, Scope, Module, Tags) = (name, scope, origin.Module?.Name, [.. origin.Options.Tags]);
        (File, Line) = origin.Source;
        Kind = origin switch { ValueDefinition => "value", AliasDefinition => "alias", PlaceholderDefinition => "placeholder", _ => "provider" };
    }

    /// <summary>The key as errors show it, such as <c>Db "replica"</c>. No other service of the graph has this name.</summary>
    public string Name { get; }

    /// <summary>The scope that registered it.</summary>
    public GraphScope Scope { get; }

    /// <summary>The name of the module that registered it, if one did.</summary>
    public string? Module { get; }

    /// <summary>The registration's tags.</summary>
    public IReadOnlyList<string> Tags { get; }

    /// <summary>The source file of the registration, or of the override that stands in its place.</summary>
    public string File { get; }

    /// <summary>The line in <see cref="File"/>.</summary>
    public int Line { get; }

    /// <summary>How widely an instance is shared.</summary>
    public Lifetime Lifetime { get; internal init; }

    /// <summary>Whether the host's container provides it, and not Do.</summary>
    public bool IsFromHost { get; internal init; }

    /// <summary>Whether it has a health check. Until it is built, only its registration and its key's type can tell.</summary>
    public bool HasHealthCheck { get; internal init; }

    /// <summary>Whether Do runs a shutdown hook for it, which disposal is not. Until it is built, only its registration and its key's type can tell.</summary>
    public bool HasShutdownHook { get; internal init; }

    /// <summary>Whether it is built.</summary>
    public ServiceState State { get; internal init; }

    /// <summary>Why its last build failed, if its state is <see cref="ServiceState.Failed"/>.</summary>
    public Exception? Failure { get; internal init; }

    /// <summary>When its timed build began, counted from the injector's earliest. It is null if there was none.</summary>
    public TimeSpan? BuildStart { get; internal set; }

    /// <summary>
    /// How long the latest build of a singleton took, or the first of any other service, with the dependencies that it built.
    /// It is null if there was none.
    /// </summary>
    public TimeSpan? BuildTime { get; internal set; }

    /// <summary>The services that it declares or has been seen to invoke.</summary>
    public IReadOnlyList<GraphService> Dependencies => Uses;

    /// <summary>The services that have this one among their <see cref="Dependencies"/>.</summary>
    public IReadOnlyList<GraphService> Dependents => Users;

    /// <summary>Its place in <see cref="InjectorGraph.Services"/>, by which the formats refer to it.</summary>
    internal int Id { get; set; }

    internal string Kind { get; }

    internal int Decorators { get; init; }

    internal List<GraphService> Uses { get; } = [];

    internal List<GraphService> Users { get; } = [];

    /// <summary>Returns the name.</summary>
    public override string ToString() => Name;
}
