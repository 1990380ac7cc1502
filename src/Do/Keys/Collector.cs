namespace Do;

/// <summary>Makes arrays of a service type in code that is not generic.</summary>
internal abstract class Collector(bool holdsReferences)
{
    private static int _count;

    /// <summary>Counts only the types that are collected, so that it can index a short array.</summary>
    public int Id { get; } = Interlocked.Increment(ref _count) - 1;

    public bool HoldsReferences { get; } = holdsReferences;

    public abstract ServiceType Type { get; }

    /// <summary>The type under which a host has the same collection.</summary>
    public abstract ServiceType Enumerable { get; }

    public abstract Array NewArray(int length);

    public abstract void Set(Array array, int index, object? item);

    public Array ToArray(IReadOnlyList<object?> items)
    {
        var array = NewArray(items.Count);
        for (var i = 0; i < items.Count; i++)
        {
            Set(array, i, items[i]);
        }

        return array;
    }
}

// Only arrays of references are covariant. A null default would not tell, since a nullable struct has one too.
internal sealed class Collector<T>() : Collector(Array.Empty<T>() is object[])
    where T : notnull
{
    public static readonly Collector Instance = new Collector<T>();

    public override ServiceType Type => ServiceType<T>.Instance;

    public override ServiceType Enumerable => ServiceType<IEnumerable<T>>.Instance;

    public override Array NewArray(int length) => new T[length];

    public override void Set(Array array, int index, object? item) => ((T[])array)[index] = (T)item!;
}
