using System.Runtime.CompilerServices;

namespace Do;

/// <summary>
/// An open-addressed hash table of bindings, whose length is a power of two and which is at most half full. An unnamed key
/// hashes to its type's id, so a table's size depends on its own contents, not on how many types the process has seen.
/// Its keys are all named or all unnamed. One writer at a time; readers take no lock. A reader of an outgrown array may miss a binding
/// or find a retired one.
/// </summary>
internal struct BindingTable(int size)
{
    /// <summary>The table in which every probe misses.</summary>
    public static readonly Binding[] None = [Binding.Vacant];

    private volatile Binding[] _slots = size == 0 ? None : Allocate(size);
    private int _count;

    public readonly Binding[] Slots => _slots;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly Binding? Find(int typeId, object? name, int hash)
    {
        var slots = _slots;
        for (var stride = 1; ; hash += stride++)
        {
            var binding = Unchecked.FirstProbe(slots, hash);
            if (binding.TypeId == typeId && (name is null || Equals(binding.Key.Name, name)))
            {
                return binding;
            }

            if (binding.TypeId == 0)
            {
                return null;
            }
        }
    }

    /// <summary>Adds the binding, or puts it in the place of the one with its key.</summary>
    public void Put(Binding binding)
    {
        if ((_count + 1) * 2 > _slots.Length)
        {
            var grown = Allocate(Math.Max(4, _slots.Length * 4));
            foreach (var held in _slots)
            {
                if (held.TypeId != 0)
                {
                    Store(grown, held);
                }
            }

            _slots = grown;
        }

        _count += Store(_slots, binding) ? 1 : 0;
    }

    private static Binding[] Allocate(int size)
    {
        var slots = new Binding[size];
        for (var i = 0; i < slots.Length; i++)
        {
            Unchecked.Store(slots, i, Binding.Vacant);
        }

        return slots;
    }

    // Growing strides visit every slot of a power-of-two table, and leave a run of consecutive ids quickly.
    private static bool Store(Binding[] slots, Binding binding)
    {
        for (int hash = binding.Key.GetHashCode(), stride = 1; ; hash += stride++)
        {
            ref var slot = ref slots[hash & (slots.Length - 1)];
            var isVacant = slot.TypeId == 0;
            if (isVacant || slot.Key == binding.Key)
            {
                Volatile.Write(ref slot, binding);
                return isVacant;
            }
        }
    }
}
