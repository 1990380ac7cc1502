using System.Collections.Concurrent;
using System.Runtime.CompilerServices;

namespace Do;

/// <summary>
/// The nodes of one scope, newest first. It changes under the scope's gate and is read without it: a node that is unlinked
/// keeps its <see cref="Node.Next"/>, so a reader is never stranded. A short list is searched; a long one gets an index.
/// </summary>
internal struct NodeList
{
    private const int SearchLimit = 24;

    private volatile Node? _newest;
    private volatile Index? _index;

    // A bit for the hash of each scoped binding, which answers most misses without a search.
    private volatile uint _scoped;

    public readonly Node? Newest => _newest;

    public int Count;

    /// <summary>How many builds have finished, which is the <see cref="Node.Order"/> of the last.</summary>
    public int Built;

    /// <summary>How many builds have not ended.</summary>
    public int InFlight;

    /// <summary>The binding's most recent node, in whatever state.</summary>
    public readonly Node? Latest(Binding binding, Lifetime lifetime) => lifetime == Lifetime.Singleton || binding.IsValue ? binding.Node : Scoped(binding);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly Node? Scoped(Binding binding) => (_scoped & (1u << binding.Hash)) == 0 ? null : Search(binding);

    private readonly Node? Search(Binding binding)
    {
        if (_index is { } index)
        {
            // A slot that was free a moment ago may have gone to another binding.
            return Volatile.Read(ref Index.SlotOf(index.Scoped, binding)) is { } found && found.Binding == binding ? found : null;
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
            return index.Owners?.GetValueOrDefault(instance);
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
        var nodes = new List<Node>(Count);
        for (var node = _newest; node is not null; node = node.Next)
        {
            nodes.Add(node);
        }

        return nodes;
    }

    public void Add(Node node) => Add(node, node.Lifetime == Lifetime.Scoped ? node.Binding : null);

    /// <param name="node">The node to add.</param>
    /// <param name="scoped">Its binding, if it is scoped.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(Node node, Binding? scoped)
    {
        if (_newest is { } next)
        {
            node.Next = next;
        }

        _newest = node;
        InFlight++;
        if (++Count > SearchLimit || _index is not null)
        {
            AddToIndex(node);
        }

        if (scoped is not null)
        {
            _scoped |= 1u << scoped.Hash;
        }
    }

    /// <summary>Notes that the node has its instance.</summary>
    public void Finished(Node node)
    {
        node.Order = ++Built;
        Volatile.Write(ref InFlight, InFlight - 1);
        IndexOwner(_index, node);
    }

    /// <summary>Notes that a node is stopped or discarded. Those are unlinked in batches, which keeps the cost constant.</summary>
    /// <returns>Whether any were unlinked.</returns>
    public bool Died(Node node)
    {
        InFlight -= node.State == NodeState.Discarded ? 1 : 0;
        if (node.Owned != HookKinds.None)
        {
            node.Owned = HookKinds.None;
            _index?.Owners?.TryRemove(KeyValuePair.Create(node.Value!, node));
        }

        // A shutdown must remember what it has stopped.
        if (node.Scope.State != ScopeState.Open || (_index is { } index ? ++index.Dead < Math.Max(8, Count / 2) : Count < SearchLimit / 2))
        {
            return false;
        }

        _index?.Dead = 0;
        Count = 0;
        Node? kept = null;
        for (var current = _newest; current is not null; current = current.Next)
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

    private static void IndexOwner(Index? index, Node node)
    {
        if (index is not null && node.Owned != HookKinds.None)
        {
            index.AddOwner(node);
        }
    }

    private void AddToIndex(Node node)
    {
        if (_index is { } index)
        {
            index.Add(node);
            return;
        }

        index = new();
        var oldestFirst = ToList();
        oldestFirst.Reverse();
        foreach (var held in oldestFirst)
        {
            index.Add(held);
            IndexOwner(index, held);
        }

        _index = index;
    }

    private sealed class Index
    {
        /// <summary>The latest node of each scoped binding, open-addressed and at most half full.</summary>
        public volatile Node?[] Scoped = new Node?[128];

        public volatile ConcurrentDictionary<object, Node>? Owners;

        public int Dead;
        private int _count;

        public static ref Node? SlotOf(Node?[] slots, Binding binding)
        {
            for (int hash = binding.Hash, stride = 1; ; hash += stride++)
            {
                ref var slot = ref slots[hash & (slots.Length - 1)];
                if (Volatile.Read(ref slot) is not { } node || node.Binding == binding)
                {
                    return ref slot;
                }
            }
        }

        public void Add(Node node)
        {
            if (node.Lifetime != Lifetime.Scoped)
            {
                return;
            }

            if (2 * _count >= Scoped.Length)
            {
                var grown = new Node?[4 * Scoped.Length];
                foreach (var held in Scoped)
                {
                    if (held is not null)
                    {
                        SlotOf(grown, held.Binding) = held;
                    }
                }

                Scoped = grown;
            }

            ref var slot = ref SlotOf(Scoped, node.Binding);
            _count += slot is null ? 1 : 0;
            Volatile.Write(ref slot, node);
        }

        public void AddOwner(Node node) => (Owners ??= new(concurrencyLevel: 1, capacity: 8, ReferenceEqualityComparer.Instance))[node.Value!] = node;
    }
}
