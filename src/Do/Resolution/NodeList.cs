using System.Collections.Concurrent;

namespace Do;

/// <summary>
/// The nodes of one scope, newest first. It changes under the scope's gate and is read without it: a node that is unlinked
/// keeps its <see cref="Node.Next"/>, so a reader is never stranded. A short list is searched; a long one gets an index.
/// </summary>
internal struct NodeList
{
    public const int SearchLimit = 32;

    // A node, or a batch that nobody has needed as nodes yet. Any reader may turn it into nodes, and the first to finish wins.
    private volatile object? _newest;

    // Maps a scoped binding to its latest node, and an instance with hooks to its owner.
    private volatile ConcurrentDictionary<object, Node>? _index;
    private int _finished;
    private int _dead;

    public Node? Newest => _newest is var newest && newest is Batch batch ? Unpack(batch) : (Node?)newest;

    public readonly Batch? Batch => _newest as Batch;

    public readonly bool IsEmpty => _newest is null;

    public int Count { readonly get; private set; }

    /// <summary>The binding's most recent node, in whatever state.</summary>
    public Node? Latest(Binding binding, Lifetime lifetime)
    {
        if (lifetime == Lifetime.Singleton || binding.IsValue)
        {
            return binding.Node;
        }

        if (_index is { } index)
        {
            return index.GetValueOrDefault(binding);
        }

        var node = Newest;
        while (node is not null && (node.Binding != binding || node.Lifetime != Lifetime.Scoped))
        {
            node = node.Next;
        }

        return node;
    }

    public Node? OwnerOf(object instance)
    {
        if (_index is { } index)
        {
            return index.GetValueOrDefault(instance);
        }

        var node = Newest;
        while (node is not null && (node.Value != instance || node.Owned == HookKinds.None))
        {
            node = node.Next;
        }

        return node;
    }

    public List<Node> ToList()
    {
        var nodes = new List<Node>();
        for (var node = Newest; node is not null; node = node.Next)
        {
            nodes.Add(node);
        }

        return nodes;
    }

    /// <summary>Starts an empty list with a batch.</summary>
    public void Begin(Batch batch) => (Count, _finished, _newest) = (batch.Count, batch.Count, batch);

    public void Add(Node node)
    {
        node.Next = Newest;
        _newest = node;
        if (++Count > SearchLimit || _index is not null)
        {
            Index(node);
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
    /// <returns>Whether any were unlinked.</returns>
    public bool Died(Node node)
    {
        if (node.Owned != HookKinds.None)
        {
            node.Owned = HookKinds.None;
            _index?.TryRemove(KeyValuePair.Create(node.Value!, node));
        }

        if (++_dead < Math.Max(8, Count / 2))
        {
            return false;
        }

        (_dead, Count) = (0, 0);
        Node? kept = null;
        for (var current = Newest; current is not null; current = current.Next)
        {
            if (!current.IsDead || current.Owned != HookKinds.None)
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

        return true;
    }

    public void Clear() => (_newest, _index, Count) = (null, null, 0);

    private Node? Unpack(Batch batch)
    {
        Interlocked.CompareExchange(ref _newest, batch.ToNodes(), batch);
        return Newest;
    }

    private void Index(Node node)
    {
        var index = _index ?? new(ReferenceEqualityComparer.Instance);
        foreach (var held in _index is null ? Enumerable.Reverse(ToList()) : [node])
        {
            Index(index, held);
        }

        _index = index;
    }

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
