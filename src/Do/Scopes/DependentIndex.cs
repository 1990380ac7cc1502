using System.Runtime.InteropServices;

namespace Do;

/// <summary>For each node, wherever it lives, the nodes of one scope that depend on it. The scope's gate guards it.</summary>
internal sealed class DependentIndex
{
    private readonly Dictionary<Node, List<Node>> _dependents = [];

    public DependentIndex(List<Node> nodes) => nodes.ForEach(Add);

    public void Add(Node source)
    {
        foreach (var target in source.Edges)
        {
            Add(source, target);
        }
    }

    public void Add(Node source, Node target) => (CollectionsMarshal.GetValueRefOrAddDefault(_dependents, target, out _) ??= []).Add(source);

    /// <summary>Returns the dependents and forgets them, so that no edge is followed twice.</summary>
    public List<Node> Take(Node target) => _dependents.Remove(target, out var dependents) ? dependents : [];
}
