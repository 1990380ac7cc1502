using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;

namespace Do;

/// <summary>A spin lock that needs no object of its own. It is not reentrant, and no user code runs under it.</summary>
internal struct Gate
{
    private volatile bool _isTaken;

    /// <summary>Where nothing under the gate can throw, a hot path saves the <c>using</c> and calls <see cref="Exit"/> itself.</summary>
    [UnscopedRef]
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Held Enter()
    {
        if (Interlocked.Exchange(ref _isTaken, true))
        {
            Contend();
        }

        return new(ref this);
    }

    public void Exit() => _isTaken = false;

    private void Contend()
    {
        for (var spinner = default(SpinWait); _isTaken || Interlocked.Exchange(ref _isTaken, true);)
        {
            spinner.SpinOnce();
        }
    }

    public readonly ref struct Held(ref Gate gate)
    {
        private readonly ref Gate _gate = ref gate;

        public void Dispose() => _gate.Exit();
    }
}
