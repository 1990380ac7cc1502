using Do.CompilerServices;

namespace Do;

/// <summary>
/// A vertex of the declared graph: a binding, with the scope that its provider invokes from. A transient has one for each
/// scope that reaches it.
/// </summary>
internal sealed class DeclaredService(Binding binding, Scope home, Lifetime lifetime)
{
    public Binding Binding { get; } = binding;

    public Scope Home { get; } = home;

    public Lifetime Lifetime { get; } = lifetime;

    public List<(DeclaredService Target, NeedKind Kind)> Edges { get; } = [];

    public List<DeclaredService> Users { get; } = [];

    public bool IsEntered { get; set; }

    public int NextEdge { get; set; }

    /// <summary>Its place in the path of the depth-first walk, or -1 if it is not in it.</summary>
    public int Depth { get; set; } = -1;

    /// <summary>The keys of a path. A decorator and the parent scope's service that it wraps count as one.</summary>
    public static List<ServiceKey> KeysOf(List<DeclaredService> path) =>
        [.. path.Where((vertex, i) => i == 0 || vertex.Binding.Key != path[i - 1].Binding.Key).Select(vertex => vertex.Binding.Key)];
}
