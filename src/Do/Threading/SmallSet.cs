using System.Collections.Concurrent;

namespace Do;

/// <summary>
/// A grow-only set, compared by reference, that reads without a lock. Most hold one or two items, so it is a single
/// field: nothing, one item, a pair, an array that is replaced on each addition, or a dictionary once that would be slow.
/// There is one writer at a time.
/// </summary>
internal struct SmallSet(object first)
{
    private const int ArrayLimit = 8;

    private object? _items = first;

    /// <summary>The items of a type, in the order added.</summary>
    public T[] ToArray<T>() => Volatile.Read(ref _items) switch
    {
        T one => [one],
        Pair { First: T one, Second: T other } => [one, other],
        Pair pair => [.. new[] { pair.First, pair.Second }.OfType<T>()],
        Few few => [.. few.Items.OfType<T>()],
        Many many => [.. many.Items.ToArray().OrderBy(pair => pair.Value).Select(pair => pair.Key).OfType<T>()],
        _ => [],
    };

    public bool Contains(object item) => Volatile.Read(ref _items) switch
    {
        Pair pair => pair.First == item || pair.Second == item,
        Few few => few.Contains(item),
        Many many => many.Contains(item),
        var one => one == item,
    };

    public void Clear() => Volatile.Write(ref _items, null);

    /// <summary>Returns false if the item was there already.</summary>
    public bool Add(object item)
    {
        if (Contains(item))
        {
            return false;
        }

        Volatile.Write(ref _items, _items switch
        {
            null => item,
            Pair pair => new Few([pair.First, pair.Second, item]),
            Few few => few.With(item),
            Many many => many.With(item),
            var one => new Pair(one, item),
        });
        return true;
    }

    private sealed class Pair(object first, object second)
    {
        public object First { get; } = first;

        public object Second { get; } = second;
    }

    private sealed class Few(object[] items)
    {
        public object[] Items { get; } = items;

        public bool Contains(object item)
        {
            foreach (var held in Items)
            {
                if (held == item)
                {
                    return true;
                }
            }

            return false;
        }

        public object With(object item) => Items.Length < ArrayLimit ? new Few([.. Items, item]) : new Many([.. Items, item]);
    }

    private sealed class Many
    {
        private int _count;

        public Many(object[] items) => Array.ForEach(items, item => With(item));

        public ConcurrentDictionary<object, int> Items { get; } = new(ReferenceEqualityComparer.Instance);

        public bool Contains(object item) => Items.ContainsKey(item);

        public Many With(object item)
        {
            Items[item] = ++_count;
            return this;
        }
    }
}
