using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Do;

/// <summary>Every use of <see cref="Unsafe"/> in the package, each with the reason it is sound.</summary>
internal static class Unchecked
{
    /// <summary>
    /// Sound because only an instance filed under <c>Key&lt;T&gt;</c> comes here, and every way to register one takes a
    /// <typeparamref name="T"/> or checks for one. A struct is kept boxed, and unboxing copies it without allocating.
    /// A nullable struct has a null default too, but if it holds a reference it is larger than one.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Cast<T>(object instance) =>
        RuntimeHelpers.IsReferenceOrContainsReferences<T>() && default(T) is null && Unsafe.SizeOf<T>() == nint.Size ? Unsafe.As<object, T>(ref instance) : (T)instance;

    /// <summary>
    /// Sound because the caller is never inlined, and is handed out as a delegate that returns <see cref="object"/>. Code that casts
    /// that delegate back would take an override for a <typeparamref name="T"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Pose<T>(object instance) => Unsafe.As<object, T>(ref instance);

    /// <summary>Sound because a table's length is a power of two, and never zero, so the masked index is in range.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Binding FirstProbe(Binding[] table, int hash) =>
        Volatile.Read(ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(table), (uint)(hash & (table.Length - 1))));

    /// <summary>Sound because the caller has just made the array, of a class or interface, and the item is of that type.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Store(Array array, int index, object? item) => Unsafe.As<Cell[]>(array)[index].Item = item;

    /// <summary>Sound because each field that comes here is only ever given a <typeparamref name="T"/>, by the code that reads it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T? Own<T>(object? field)
        where T : class => Unsafe.As<T>(field);

    // Laid out as an element is. A store to its field needs no type check, and takes the cheaper write barrier.
    private struct Cell
    {
        public object? Item;
    }
}
