namespace Do;

/// <summary>What a debugger shows for an <see cref="Injector"/>. Looking at it builds nothing.</summary>
internal sealed class InjectorDebugView(Injector injector)
{
    private readonly InjectorGraph _graph = injector.Explain();

    public GraphService[] Services => [.. _graph.Services];

    public GraphScope[] Scopes => [.. _graph.Scopes];

    public GraphModule[] Modules => [.. _graph.Modules];

    public GraphService[] ShutdownOrder => [.. _graph.ShutdownOrder];

    public string Tree => _graph.ToString();

    public static string Summarize(Injector injector)
    {
        var scope = injector.Scope;
        var kind = scope.Parent is null ? "Injector" : scope.Name is { } name ? $"Scope {ServiceKey.Quote(name)}" : "Scope";
        var state = scope.State switch { ScopeState.Open => "", ScopeState.Closed => ", shut down", _ => ", shutting down" };
        return $"{kind}, Services = {Lookup.Effective(scope).Count()}{state}";
    }
}
