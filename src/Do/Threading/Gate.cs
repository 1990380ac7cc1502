using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;

namespace Do;

/// <summary>
/// A spin lock that needs no object of its own. It is not reentrant, no user code runs under it, and entering is not a fence.
/// A thread that is going to enter many times takes a lease, and then enters with plain writes. A lease holds nobody up: another thread
/// recalls it with a process-wide barrier, which stands in for the fences that the lessee left out. That is slow, so it ends leasing for good.
/// </summary>
internal struct Gate
{
    private const int Free = 0;
    private const int Taken = -1;

    // Free, taken, or the id of the thread with the lease.
    private volatile int _holder;
    private volatile bool _isLesseeInside;
    private volatile bool _isRecalled;

    [UnscopedRef]
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Held Enter() => new(ref this, _holder > Free
        ? (_holder == Threads.Id && TryStepInside()) || Contend()
        : Interlocked.CompareExchange(ref _holder, Taken, Free) != Free && Contend());

    /// <summary>Enters, and takes the lease if it can. The thread calls <see cref="EndLease"/> when it has finished with the gate.</summary>
    [UnscopedRef]
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Held Lease(int thread) => new(ref this, TryLease(thread) || Contend());

    /// <summary>Enters only if that can be done as the lessee, who leaves by <see cref="StepOut"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryLease(int thread) => (_holder == thread || (!_isRecalled && Interlocked.CompareExchange(ref _holder, thread, Free) == Free)) && TryStepInside();

    public void StepOut() => _isLesseeInside = false;

    /// <summary>Frees the gate if the thread still has the lease. The mark stays, since by then it may be the next lessee's.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void EndLease(int thread)
    {
        if (_holder == thread && TryStepInside())
        {
            _holder = Free;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool TryStepInside()
    {
        _isLesseeInside = true;
        if (!_isRecalled)
        {
            return true;
        }

        _isLesseeInside = false;
        return false;
    }

    /// <summary>Waits to take the gate. It returns false, for "not as the lessee".</summary>
    private bool Contend()
    {
        var hasRecalled = false;
        for (var spinner = default(SpinWait); ; spinner.SpinOnce())
        {
            var holder = _holder;
            if (holder > Free && !hasRecalled)
            {
                hasRecalled = _isRecalled = true;
                Interlocked.MemoryBarrierProcessWide();
            }
            else if ((holder == Free || (holder != Taken && !_isLesseeInside)) && Interlocked.CompareExchange(ref _holder, Taken, holder) == holder)
            {
                return false;
            }
        }
    }

    public readonly ref struct Held(ref Gate gate, bool isLeased)
    {
        private readonly ref Gate _gate = ref gate;

        public void Dispose()
        {
            if (isLeased)
            {
                _gate.StepOut();
            }
            else
            {
                _gate._holder = Free;
            }
        }
    }
}
