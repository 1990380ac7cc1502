using System.Collections.Concurrent;

namespace Do;

/// <summary>
/// A grow-only set, compared by reference, that reads without a lock. Most hold one or two items, so it is a single
/// field: nothing, one item, a chain of them, or a dictionary once that would be slow. There is one writer at a time.
/// </summary>
internal struct SmallSet(object first)
{
    private const int ChainLimit = 8;

    private volatile object? _items = first;

    /// <summary>The items of a type, in the order added.</summary>
    public readonly T[] ToArray<T>()
    {
        var rest = _items;
        if (rest is not Chain)
        {
            return rest is Many many ? [.. many.Items.OfType<T>()] : rest is T one ? [one] : [];
        }

        var found = new Stack<T>();
        for (; rest is not null; rest = (rest as Chain)?.Older)
        {
            if ((rest is Chain chain ? chain.Item : rest) is T item)
            {
                found.Push(item);
            }
        }

        return found.ToArray();
    }

    public readonly bool Contains(object item) => CountUnless(item) < 0;

    public void Clear() => _items = null;

    /// <summary>Returns false if the item was there already.</summary>
    public bool Add(object item)
    {
        var count = CountUnless(item);
        if (count >= 0)
        {
            _items = count == 0 ? item : count < ChainLimit ? new Chain(item, _items!) : Spill(item);
        }

        return count >= 0;
    }

    // The number of items, up to the limit, or -1 if this is one of them.
    private readonly int CountUnless(object item)
    {
        var (count, rest) = (1, _items);
        for (; rest is Chain chain; (count, rest) = (count + 1, chain.Older))
        {
            if (chain.Item == item)
            {
                return -1;
            }
        }

        return rest is null ? 0 : rest is Many many ? many.Contains(item) ? -1 : ChainLimit : rest == item ? -1 : count;
    }

    private readonly Many Spill(object item)
    {
        var many = _items as Many ?? new(ToArray<object>());
        many.Add(item);
        return many;
    }

    private sealed class Chain(object item, object older)
    {
        public readonly object Item = item;
        public readonly object Older = older;
    }

    // Derived from the dictionary, it would make every process load that assembly for its first edge.
    private sealed class Many
    {
        private readonly ConcurrentDictionary<object, int> _places = new(ReferenceEqualityComparer.Instance);
        private int _count;

        public Many(object[] items) => Array.ForEach(items, Add);

        public IEnumerable<object> Items => _places.ToArray().OrderBy(pair => pair.Value).Select(pair => pair.Key);

        public bool Contains(object item) => _places.ContainsKey(item);

        public void Add(object item) => _places[item] = ++_count;
    }
}
