namespace Do;

/// <summary>
/// The disposals that the injector's shutdown has reached, in its order, each held back until the host has got to the instance's
/// place on its own list. A place is the number of the nearest ticket at or below the instance, and zero is the end.
/// The queue's monitor guards it, and is never held across user code.
/// </summary>
internal sealed class DisposalQueue(ScopeLink link)
{
    private readonly Dictionary<Node, int> _places = [];
    private readonly List<Node> _built = [];

    // A value needs nothing, and the host may have given it to anything, so values go last.
    private readonly List<Node> _values = [];
    private readonly List<ShutdownEntry> _failures = [];
    private int _lastTicket;
    private int _lastPassed = int.MaxValue;
    private bool _hasEnded;

    /// <summary>Numbers a ticket that has just joined the host's list. Racing threads may each take one for a node, and the first counts.</summary>
    public int Ticketed(Node? node)
    {
        lock (this)
        {
            _lastTicket++;
            _ = node is { State: < NodeState.Stopping } && _places.TryAdd(node, _lastTicket);
            return _lastTicket;
        }
    }

    public void Listed(Node node)
    {
        lock (this)
        {
            _places[node] = _lastTicket;
        }
    }

    public void Passed(int ticket) => Volatile.Write(ref _lastPassed, ticket);

    /// <summary>Returns false if the disposal is the caller's to run, now.</summary>
    public bool TryAdd(Node node)
    {
        lock (this)
        {
            if (_hasEnded || node.Scope.State == ScopeState.Open)
            {
                // What each failed build leaves must not pile up under retries.
                _places.Remove(node);
                return node.IsListed;
            }

            (node.Binding.IsValue ? _values : _built).Add(node);
            return true;
        }
    }

    /// <summary>Disposes what is due now that the host has got to a place. At the end, it throws the failures that nobody has logged.</summary>
    public async Task ReachAsync(int place, TeardownMode mode)
    {
        await DisposeDueAsync(place, mode, spared: 0).ConfigureAwait(false);
        if (place == 0)
        {
            new ShutdownReport(TakeFailures()).ThrowIfFailed();
        }
    }

    /// <summary>
    /// Disposes the rest, after an error that has made the host give up its list. That takes in what the host surely has not
    /// disposed: all that lies below the next ticket. An instance just above that ticket may be the one that threw.
    /// </summary>
    public async Task RecoverAsync(Exception error)
    {
        await DisposeDueAsync(0, TeardownMode.Inline, spared: Math.Min(_lastPassed - 1, _lastTicket)).ConfigureAwait(false);
        if (TakeFailures() is [_, ..] failures)
        {
            throw new AggregateException([error, .. failures.Select(entry => entry.Exception!)]);
        }
    }

    /// <summary>Logs failures, or keeps them to throw when the host's list ends. Thrown sooner, they would cut that list short.</summary>
    public void Report(IEnumerable<ShutdownEntry> entries)
    {
        if (link.IsOpenedByHost && link.Bridge.Logger is { } logger)
        {
            logger.Failures(entries);
            return;
        }

        lock (this)
        {
            _failures.AddRange(entries.Where(entry => entry.Exception is not null));
        }
    }

    private async Task DisposeDueAsync(int place, TeardownMode mode, int spared)
    {
        while (Next(place, spared) is { } node)
        {
            // The root's services keep the timeouts of a shutdown, so that one cannot keep the process from ending.
            var stopper = new Stopper(link.Scope.Tree.Options, link.IsRoot && Tasks.CanBlock ? TeardownMode.Guarded : mode, CancellationToken.None);
            var entry = await stopper.StopAsync(node.Binding.Name, [StopStep.Disposing(node.Value!)]).ConfigureAwait(false);
            entry.ScopeName = link.Scope.NearestName;
            Report([entry]);
        }
    }

    private Node? Next(int place, int spared)
    {
        lock (this)
        {
            _hasEnded |= place == 0;
            while ((place == 0 && _built.Count == 0 ? _values : _built) is [var first, ..] queue)
            {
                // The injector's order may put an older instance first, which must not hold up a newer one until the host has disposed
                // what that uses. Only a late edge can make the older one its user.
                var index = _places.GetValueOrDefault(first, first.IsListed ? 0 : place) >= place ? 0
                    : link.Scope.Rare?.LateEdges is null ? queue.FindIndex(node => !node.IsListed && _places.GetValueOrDefault(node) >= place)
                    : -1;
                if (index < 0)
                {
                    break;
                }

                var next = queue[index];
                queue.RemoveAt(index);
                if (!next.IsListed || _places.GetValueOrDefault(next) < spared)
                {
                    return next;
                }
            }

            return null;
        }
    }

    private List<ShutdownEntry> TakeFailures()
    {
        lock (this)
        {
            List<ShutdownEntry> failures = [.. _failures];
            _failures.Clear();
            return failures;
        }
    }
}
