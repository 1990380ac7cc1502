using System.Runtime.CompilerServices;

namespace Do;

/// <summary>
/// The open scopes below one scope. Each has a seat in a row, which it frees with a plain write. A chain of rows has one writer: the
/// root has a chain for each thread, so that a request takes no lock, and any other scope has one, under its gate. A scope is seated
/// first and checks the root afterwards, while whoever changes the root lists its scopes behind a process-wide barrier. So one sees the other.
/// </summary>
internal sealed class ChildScopes
{
    private const int RowLength = 16;

    // The newest row of each chain. The parent's gate guards changes.
    private volatile Row?[] _chains = [];

    public static bool TryAdd(Scope parent, Scope child, ScopeState latest)
    {
        if (parent.Parent is not null)
        {
            return TryAddNested(parent, child, latest);
        }

        var thread = Threads.Id;
        (FreeRow(parent, thread) ?? AddRootRow(parent, thread)).Seat(parent, child);
        if (parent.State <= latest)
        {
            return true;
        }

        Withdraw(child);
        return false;
    }

    /// <summary>Frees the scope's seat. Only the one caller that closes the scope may do so.</summary>
    public static void Remove(Scope child) => child.Row?.Free(child.Seat);

    /// <summary>The scopes that one thread opened come newest first.</summary>
    public List<Scope> ToList(Scope parent)
    {
        if (parent.Parent is null && Tasks.CanBlock)
        {
            Interlocked.MemoryBarrierProcessWide();
        }

        var (scopes, chains) = (new List<Scope>(), _chains);
        for (var i = 0; i < chains.Length; i++)
        {
            for (var row = Volatile.Read(ref chains[i]); row is not null; row = row.Older)
            {
                row.AddTo(scopes);
            }
        }

        return scopes;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Row? FreeRow(Scope parent, int chain) =>
        parent.Rare?.Children?._chains is { } chains && (uint)chain < (uint)chains.Length && chains[chain] is { } row && row.HasSeat() ? row : null;

    private static bool TryAddNested(Scope parent, Scope child, ScopeState latest)
    {
        using (parent.Gate.Enter())
        {
            if (parent.State > latest)
            {
                return false;
            }

            (FreeRow(parent, 0) ?? AddRow(parent, 0)).Seat(parent, child);
            return true;
        }
    }

    private static Row AddRootRow(Scope root, int chain)
    {
        using (root.Gate.Enter())
        {
            return AddRow(root, chain);
        }
    }

    private static Row AddRow(Scope parent, int chain)
    {
        var children = parent.EnsureRare().Children ??= new();
        var chains = children._chains;
        Array.Resize(ref chains, chain < chains.Length ? chains.Length : (2 * chain) + 1);
        var row = new Row(chains[chain]);
        Volatile.Write(ref chains[chain], row);
        children._chains = chains;
        return row;
    }

    // The shutdown may have found it, and then closes it.
    private static void Withdraw(Scope child)
    {
        using (child.Gate.Enter())
        {
            if (child.State == ScopeState.Open)
            {
                child.BeginClose(ScopeState.Closed);
                Remove(child);
            }
        }
    }

    /// <summary>Seats that are given out in order, and again only once all are free.</summary>
    public sealed class Row(Row? older)
    {
        public volatile Row? Older = older;

        private Seats _seats;
        private int _taken;
        private byte _reuses;

        // Empty rows are unlinked after as many rows have been filled as the chain had, which keeps the cost constant.
        private int _untilSweep = older?._untilSweep ?? 0;

        public bool HasSeat() => _taken < RowLength || TryReuse();

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Seat(Scope parent, Scope child)
        {
            child.Inherit(parent);
            (child.Row, child.Seat) = (this, (byte)_taken);
            Volatile.Write(ref _seats[_taken++], child);
        }

        public Scope? At(int seat) => Volatile.Read(ref _seats[seat]);

        public void Free(int seat) => Volatile.Write(ref _seats[seat], null);

        public void AddTo(List<Scope> scopes)
        {
            for (var seat = RowLength - 1; seat >= 0; seat--)
            {
                if (At(seat) is { } scope)
                {
                    scopes.Add(scope);
                }
            }
        }

        private bool IsEmpty()
        {
            var seat = 0;
            while (seat < RowLength && At(seat) is null)
            {
                seat++;
            }

            return seat == RowLength;
        }

        [MethodImpl(MethodImplOptions.NoInlining)]
        private bool TryReuse()
        {
            // An unlinked row keeps its own link, so that a reader is never stranded.
            for (var row = --_untilSweep < 0 ? this : null; row is not null; row = row.Older, _untilSweep++)
            {
                while (row.Older is { } next && next.IsEmpty())
                {
                    row.Older = next.Older;
                }
            }

            // Now and then a new row takes over, since a store to one that has survived a collection is slow.
            _taken = IsEmpty() && ++_reuses != 0 ? 0 : _taken;
            return _taken == 0;
        }

        [InlineArray(RowLength)]
        private struct Seats
        {
            private Scope? _first;
        }
    }
}
