using System.Diagnostics;

namespace Do;

/// <summary>An injector's scopes, modules and services at one moment. It does not change, and holds no instance.</summary>
[DebuggerDisplay("Services = {Services.Count}")]
public sealed class InjectorGraph
{
    internal InjectorGraph(
        IReadOnlyList<GraphScope> scopes,
        IReadOnlyList<GraphModule> modules,
        IReadOnlyList<GraphService> services,
        IReadOnlyList<GraphService> shutdownOrder,
        GraphService? subject) => (Scopes, Modules, Services, ShutdownOrder, Subject) = (scopes, modules, services, shutdownOrder, subject);

    /// <summary>The root and the scopes, each before its children.</summary>
    public IReadOnlyList<GraphScope> Scopes { get; }

    /// <summary>The loaded modules, in load order.</summary>
    public IReadOnlyList<GraphModule> Modules { get; }

    /// <summary>The services, scope by scope and in registration order.</summary>
    public IReadOnlyList<GraphService> Services { get; }

    /// <summary>The services that the explained injector and its parents hold an instance of, in the order that they would be stopped.</summary>
    public IReadOnlyList<GraphService> ShutdownOrder { get; }

    /// <summary>The service that <c>Explain&lt;T&gt;</c> was asked about, or null in the graph of a whole injector.</summary>
    public GraphService? Subject { get; }

    /// <summary>Renders the graph as a Mermaid flowchart.</summary>
    public string ToMermaid() => MermaidFormat.Write(this);

    /// <summary>Renders the graph in Graphviz's DOT language.</summary>
    public string ToDot() => DotFormat.Write(this);

    /// <summary>Renders the graph as indented JSON.</summary>
    public string ToJson() => JsonFormat.Write(this);

    /// <summary>Renders the graph as a text tree, in which each service is expanded once.</summary>
    public override string ToString() => TextFormat.Write(this);
}
