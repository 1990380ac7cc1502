using System.Runtime.InteropServices;

namespace Do;

/// <summary>For each node, wherever it lives, the nodes of one scope that depend on it. The scope's gate guards it.</summary>
internal sealed class DependentIndex
{
    private readonly Dictionary<Node, List<Node>> _dependents = [];

    public DependentIndex(List<Node> nodes) => nodes.ForEach(Add);

    /// <summary>Adds the node's edges. A build in flight has yet to inherit those of the transients that were not kept, so these stand in between.</summary>
    public void Add(Node source)
    {
        var pending = new Stack<Node>([source]);
        while (pending.TryPop(out var user))
        {
            foreach (var target in user.Dependencies.ToArray<Node>())
            {
                if (target.IsSpentTransient && !_dependents.ContainsKey(target))
                {
                    pending.Push(target);
                }

                Add(user, target);
            }
        }
    }

    public void Add(Node source, Node target)
    {
        (CollectionsMarshal.GetValueRefOrAddDefault(_dependents, target, out _) ??= []).Add(source);

        // The edge to the token may not be written yet.
        if (target.IsTransientInstance && target != source)
        {
            Add(source, target.Binding.Token);
        }
    }

    /// <summary>Returns the dependents and forgets them, so that no edge is followed twice.</summary>
    public List<Node> Take(Node target) => _dependents.Remove(target, out var dependents) ? dependents : [];
}
