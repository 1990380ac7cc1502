namespace Do;

/// <summary>
/// The disposals that the injector's shutdown has reached, in its order, each held back until the host has got to the instance's
/// place on its own list. The queue's monitor guards it and its entries, and is never held across user code.
/// </summary>
internal sealed class DisposalQueue
{
    private readonly Dictionary<object, Entry> _entries = new(ReferenceEqualityComparer.Instance);
    private readonly Queue<(Node Node, StopStep Disposal)> _built = [];

    // A value needs nothing, and the host may have given it to anything, so values go last.
    private readonly Queue<(Node Node, StopStep Disposal)> _values = [];
    private volatile bool _isUsed;
    private volatile bool _hasEnded;

    // Tickets are numbered from one, as they join the host's list.
    private int _lastTicket;
    private int _lastReached = int.MaxValue;

    public bool IsUsed => _isUsed;

    public bool HasEnded => _hasEnded;

    public int NextTicket() => Interlocked.Increment(ref _lastTicket);

    public void Reached(int ticket) => Volatile.Write(ref _lastReached, ticket);

    /// <summary>Notes that the instance is joining the host's list.</summary>
    public void List(Entry entry) => entry.ListedAbove = Volatile.Read(ref _lastTicket);

    /// <summary>
    /// Takes back what the host has surely not disposed, now that an error has ended its work: all that lies below the next ticket.
    /// An instance just above that ticket may be the one that threw.
    /// </summary>
    public void Reclaim()
    {
        lock (this)
        {
            var next = Math.Min(_lastReached - 1, _lastTicket);
            foreach (var entry in _entries.Values.Where(entry => entry.ListedAbove < next))
            {
                entry.ListedAbove = 0;
            }
        }
    }

    public Entry EntryOf(object instance)
    {
        lock (this)
        {
            _isUsed = true;
            return _entries.TryGetValue(instance, out var entry) ? entry : _entries[instance] = new();
        }
    }

    /// <summary>Returns false if the disposal is the caller's to run, now.</summary>
    public bool TryAdd(Node node, StopStep disposal)
    {
        lock (this)
        {
            if (_hasEnded || node.Scope.State == ScopeState.Open)
            {
                // What each failed build leaves must not pile up under retries.
                return _entries.Remove(node.Value!, out var entry) && entry.IsListed;
            }

            (node.Binding.IsValue ? _values : _built).Enqueue((node, disposal));
            return true;
        }
    }

    /// <summary>Takes the next disposal that is due and is not the host's. At the end of the host's list, all are due.</summary>
    public (Node Node, StopStep Disposal)? Next(bool isEnd)
    {
        lock (this)
        {
            _hasEnded |= isEnd;
            while ((isEnd && _built.Count == 0 ? _values : _built) is var queue && queue.TryPeek(out var next))
            {
                var entry = _entries.GetValueOrDefault(next.Node.Value!);
                if (!isEnd && entry is { Tickets: > 0 })
                {
                    break;
                }

                queue.Dequeue();
                if (entry is not { IsListed: true })
                {
                    return next;
                }
            }

            return null;
        }
    }

    /// <summary>Where one instance stands with the host.</summary>
    public sealed class Entry
    {
        /// <summary>The tickets that the host has yet to reach. Racing threads may each take one, and then the earliest counts.</summary>
        public int Tickets;

        /// <summary>The ticket below the instance's highest place on the host's list, or zero if it has none.</summary>
        public volatile int ListedAbove;

        /// <summary>Whether it has been offered under all its keys, so that no later request can move it up the list.</summary>
        public volatile bool IsPinned;

        /// <summary>Whether the instance itself is on the host's list, so that the host disposes it.</summary>
        public bool IsListed => ListedAbove > 0;
    }
}
