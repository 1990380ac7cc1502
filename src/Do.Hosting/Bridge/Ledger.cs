using Microsoft.Extensions.DependencyInjection;

namespace Do;

/// <summary>
/// Merges the disposal orders of a scope and its host scope. The host disposes, last first, whatever its factories returned, and
/// that cannot be turned off, so its list is made the one order:
/// <list type="bullet">
/// <item>An instance gets a <see cref="Ticket"/> on the list when it is built, and is disposed when the host reaches that.</item>
/// <item>An instance that the host asks for joins the list itself, and is then the host's to dispose.</item>
/// <item>So that this cannot put it above a dependent, it is pinned, by offering it to the host, before a dependent joins.</item>
/// <item>The first ticket that the host reaches closes the scope, which runs the shutdown hooks and queues the disposals.</item>
/// </list>
/// Pinning takes the host's locks, always for older instances than the one at hand, so two threads cannot wait for each other.
/// </summary>
internal sealed class Ledger(HostBridge bridge, ScopeLink link)
{
    private const HookKinds Disposable = HookKinds.Dispose | HookKinds.DisposeAsync;

    private readonly List<ShutdownEntry> _failures = [];

    // An instance with a shutdown hook and no ticket above it. The host lists what it asked for last, so none can be put there.
    private volatile Export? _exposed;

    public DisposalQueue Queue { get; } = new();

    public static bool IsDisposed(Node node) => (Hooks.Due(node) & Disposable) != 0;

    public static bool HasShutdownHook(Node node) => Hooks.Due(node).HasFlag(HookKinds.Shutdown)
        || node.Binding.Definition.Options is { Ownership: not Ownership.Borrowed, ShutdownHooks.Length: > 0 };

    public static bool NeedsPlace(Node node) =>
        node is { Value: not null, Binding.IsValue: false, State: < NodeState.Stopping } && (IsDisposed(node) || HasShutdownHook(node));

    /// <summary>Takes the ticket that the host reaches last.</summary>
    public void Open() => Take(mode => ReachAsync(mode, isEnd: true));

    /// <summary>Gives a node that was just built its place, above all that it depends on.</summary>
    public void Place(Node node)
    {
        PinBelow(node, node.Value!);
        TakeTicket(node);
    }

    /// <summary>Prepares for the host to receive an instance. Its node is null if it is a transient that nobody holds.</summary>
    public void HandOut(Export export, Node? node, object instance)
    {
        PinBelow(node, instance);
        if (instance is IDisposable or IAsyncDisposable && link.Scope.Nodes.OwnerOf(instance) is { } owner)
        {
            // A ticket right below it tells whether the host got past it.
            if (!TakeTicket(owner))
            {
                Take(mode => ReachAsync(mode, isEnd: false));
            }

            Queue.List(Queue.EntryOf(instance));
            _exposed = HasShutdownHook(owner) ? export : null;
        }
    }

    /// <summary>Disposes the rest of the injector's instances, after an error that has made the host give up its list.</summary>
    public async Task RecoverAsync(Exception error)
    {
        Queue.Reclaim();
        await DisposeDueAsync(TeardownMode.Inline, isEnd: true).ConfigureAwait(false);
        if (_failures.Count > 0)
        {
            throw new AggregateException([error, .. _failures.Select(entry => entry.Exception!)]);
        }
    }

    /// <summary>Logs failures, or keeps them to throw when the host's list ends. Thrown sooner, they would cut that list short.</summary>
    public void Report(IEnumerable<ShutdownEntry> entries)
    {
        if (link.IsOpenedByHost && bridge.Logger is { } logger)
        {
            logger.Failures(entries);
            return;
        }

        lock (_failures)
        {
            _failures.AddRange(entries.Where(entry => entry.Exception is not null));
        }
    }

    private void PinBelow(Node? node, object instance)
    {
        foreach (var below in Below(node))
        {
            var owner = below.Owner;
            if (owner.Scope != link.Scope)
            {
                continue;
            }

            TakeTicket(below);
            if (below.Value != instance && IsDisposed(owner) && NeedsPlace(owner) && below.IsLive)
            {
                Pin(below, owner);
            }
        }
    }

    private void Pin(Node node, Node owner)
    {
        var entry = Queue.EntryOf(node.Value!);
        if (entry.IsPinned || bridge.Exports.Of(node.Binding).Where(link.Caches).ToList() is not [_, ..] exports)
        {
            return;
        }

        exports.ForEach(export => export.List(bridge.Catalog, link.Provider, node.Value!, () => Queue.List(entry)));
        entry.IsPinned = true;
        if (HasShutdownHook(node) || HasShutdownHook(owner))
        {
            // The hook must run before the host gets to the instance.
            Take(mode => ReachAsync(mode, isEnd: false));
        }
    }

    // What the node rests on in this scope, oldest first. Not all that a transient invokes is recorded for it, so there every node counts.
    private List<Node> Below(Node? node)
    {
        var holder = node?.Holder;
        var found = holder is null ? [.. link.Scope.Nodes.ToList()] : new HashSet<Node> { holder };
        var pending = new Stack<Node>(holder is null ? [] : found);
        while (pending.TryPop(out var next))
        {
            foreach (var used in next.Dependencies.ToArray<Node>().Where(used => used.Scope == link.Scope && found.Add(used)))
            {
                pending.Push(used);
            }
        }

        return [.. found.Where(other => other is { Value: not null, IsBuilding: false } && !(other.Order > node?.Order)).OrderBy(other => other.Order)];
    }

    private bool TakeTicket(Node node)
    {
        if (!NeedsPlace(node) || Queue.EntryOf(node.Value!) is not { Tickets: 0 } entry)
        {
            return false;
        }

        Take(mode =>
        {
            Interlocked.Decrement(ref entry.Tickets);
            return ReachAsync(mode, isEnd: false);
        });
        Interlocked.Increment(ref entry.Tickets);
        return true;
    }

    private void Take(Func<TeardownMode, Task> reached)
    {
        var ticket = link.Provider.GetRequiredService<Ticket>();
        var number = Queue.NextTicket();
        _exposed = null;
        ticket.Reached = mode =>
        {
            Queue.Reached(number);
            return reached(mode);
        };
    }

    private async Task ReachAsync(TeardownMode mode, bool isEnd)
    {
        var scope = link.Scope;
        if (scope.State == ScopeState.Open && _exposed is { HasWarned: false } export)
        {
            export.HasWarned = true;
            bridge.Logger?.HookRanLate($"{export.Key}");
        }

        if (mode == TeardownMode.Blocking)
        {
            scope.Injector.Dispose();
        }
        else
        {
            await scope.Injector.DisposeAsync().ConfigureAwait(false);
        }

        await DisposeDueAsync(mode, isEnd).ConfigureAwait(false);
        if (isEnd && _failures.Count > 0)
        {
            new ShutdownReport(_failures).ThrowIfFailed();
        }
    }

    private async Task DisposeDueAsync(TeardownMode mode, bool isEnd)
    {
        var scope = link.Scope;
        while (Queue.Next(isEnd) is var (node, disposal))
        {
            // The root's services keep the timeouts of a shutdown, so that one cannot keep the process from ending.
            var stopper = new Stopper(scope.Tree.Options, scope.Parent is null ? TeardownMode.Guarded : mode, CancellationToken.None);
            Report([await stopper.StopAsync(node.Binding.Name, [disposal]).ConfigureAwait(false)]);
        }
    }
}
