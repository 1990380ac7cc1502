using System.Collections.Concurrent;

namespace Do;

/// <summary>
/// The nodes of one scope, newest first. It changes under the scope's gate and is read without it: a node that is unlinked
/// keeps its <see cref="Node.Next"/>, so a reader is never stranded. A short list is searched; a long one gets an index.
/// </summary>
internal struct NodeList
{
    public const int SearchLimit = 32;

    private volatile Node? _newest;

    // Maps a scoped binding to its latest node, and an instance with hooks to its owner.
    private volatile ConcurrentDictionary<object, Node>? _index;
    private int _finished;
    private int _dead;

    public readonly Node? Newest => _newest;

    public int Count { readonly get; private set; }

    /// <summary>The binding's most recent node, in whatever state.</summary>
    public readonly Node? Latest(Binding binding, Lifetime lifetime)
    {
        if (lifetime == Lifetime.Singleton || binding.IsValue)
        {
            return binding.Node;
        }

        if (_index is { } index)
        {
            return index.GetValueOrDefault(binding);
        }

        var node = _newest;
        while (node is not null && (node.Binding != binding || node.Lifetime != Lifetime.Scoped))
        {
            node = node.Next;
        }

        return node;
    }

    public readonly Node? OwnerOf(object instance)
    {
        if (_index is { } index)
        {
            return index.GetValueOrDefault(instance);
        }

        var node = _newest;
        while (node is not null && (node.Value != instance || node.Owned == HookKinds.None))
        {
            node = node.Next;
        }

        return node;
    }

    public readonly List<Node> ToList()
    {
        var nodes = new List<Node>();
        for (var node = _newest; node is not null; node = node.Next)
        {
            nodes.Add(node);
        }

        return nodes;
    }

    public void Add(Node node)
    {
        node.Next = _newest;
        _newest = node;
        if (++Count > SearchLimit && _index is null)
        {
            var index = new ConcurrentDictionary<object, Node>(ReferenceEqualityComparer.Instance);
            foreach (var held in Enumerable.Reverse(ToList()))
            {
                Index(index, held);
            }

            _index = index;
        }
        else if (_index is { } index)
        {
            Index(index, node);
        }
    }

    /// <summary>Notes that the node has its instance.</summary>
    public void Finished(Node node)
    {
        node.Order = ++_finished;
        if (node.Owned != HookKinds.None && _index is { } index)
        {
            index[node.Value!] = node;
        }
    }

    /// <summary>Notes that a node is stopped or discarded. Those are unlinked in batches, which keeps the cost constant.</summary>
    public void Died(Node node)
    {
        if (node.Owned != HookKinds.None)
        {
            node.Owned = HookKinds.None;
            _index?.TryRemove(KeyValuePair.Create(node.Value!, node));
        }

        if (++_dead < Math.Max(8, Count / 2))
        {
            return;
        }

        (_dead, Count) = (0, 0);
        Node? kept = null;
        for (var current = _newest; current is not null; current = current.Next)
        {
            if (current.State is not (NodeState.Stopped or NodeState.Discarded) || current.Owned != HookKinds.None)
            {
                (kept, Count) = (current, Count + 1);
            }
            else if (kept is null)
            {
                _newest = current.Next;
            }
            else
            {
                kept.Next = current.Next;
            }
        }
    }

    public void Clear() => (_newest, _index, Count) = (null, null, 0);

    private static void Index(ConcurrentDictionary<object, Node> index, Node node)
    {
        if (node.Lifetime == Lifetime.Scoped)
        {
            index[node.Binding] = node;
        }

        if (node.Owned != HookKinds.None)
        {
            index[node.Value!] = node;
        }
    }
}
