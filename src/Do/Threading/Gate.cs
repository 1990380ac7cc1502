using System.Runtime.CompilerServices;

namespace Do;

/// <summary>
/// A spin lock in four bytes, so that a scope needs no lock object. It is not reentrant, and no user code runs under it.
/// Entering is a full fence.
/// </summary>
internal struct Gate
{
    private int _held;

    [System.Diagnostics.CodeAnalysis.UnscopedRef]
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Held Enter()
    {
        if (Interlocked.CompareExchange(ref _held, 1, 0) != 0)
        {
            Contend();
        }

        return new Held(ref _held);
    }

    private void Contend()
    {
        var spinner = default(SpinWait);
        while (Volatile.Read(ref _held) != 0 || Interlocked.CompareExchange(ref _held, 1, 0) != 0)
        {
            spinner.SpinOnce();
        }
    }

    public readonly ref struct Held(ref int held)
    {
        private readonly ref int _held = ref held;

        public void Dispose() => Volatile.Write(ref _held, 0);
    }
}
