using Microsoft.Extensions.DependencyInjection;

namespace Do;

/// <summary>
/// Makes the host's disposal list the one order for a scope. The host disposes, last first, whatever its factories returned, and that
/// cannot be turned off. So before anything joins the list, all that was built before it takes its place there: a disposable that the
/// host could ask for is offered to it under each of its keys, and anything else with something to stop gets a <see cref="Ticket"/>.
/// The scope's gate guards the entries. Offering takes the host's locks, always for an earlier entry, so two threads cannot wait for each other.
/// </summary>
internal sealed class Ledger(ScopeLink link)
{
    private Entry? _first;
    private DisposalQueue? _queue;

    // An instance with a shutdown hook and no ticket above it. The host lists what it asked for last, so none can be put there.
    private volatile Export? _exposed;

    public DisposalQueue Queue => _queue ?? Interlocked.CompareExchange(ref _queue, new(link), null) ?? _queue;

    public bool HasQueue => _queue is not null;

    /// <summary>Has the host ask for the instance, which puts it on the host's list.</summary>
    public static void Offer(IServiceProvider provider, Export export, object instance, HostThread thread)
    {
        thread.Offer = (export, instance);
        try
        {
            _ = export.Name is { } name ? ((IKeyedServiceProvider)provider).GetKeyedService(export.Type, name) : provider.GetService(export.Type);
        }
        finally
        {
            thread.Offer = default;
        }
    }

    /// <summary>Notes a node that was just built. The caller holds the gate.</summary>
    public void Note(Node node)
    {
        var binding = node.Binding.Scope.Parent is null ? node.Binding : node.Scope.Tree.Registry.Find(node.Binding.Key);
        var isDisposed = DisposalRules.MayDispose(link, node.Owner) || link.Made(node.Value!);
        var exports = (isDisposed && !node.Binding.IsHidden ? binding?.Exports as Export[] : null) ?? [];
        if (isDisposed && AliasInUse(node) is { } alias)
        {
            Add(new(node, [alias]) { IsUrgent = true });
        }
        else if (exports.Length > 0 || node.Due != HookKinds.None || node.HasShutdownHook)
        {
            Add(new(node, exports)
            {
                IsUrgent = node.Owner.IsListed || (link.Made(node.Value!) && (node.Binding.IsAlias || Trail.Current.Host is not null)),
                MayBeHeld = link.IsLent && !node.IsAwaited && Trail.Current is { Host: null, LateUser: null },
            });
        }
    }

    /// <summary>Whether a node that was just built must get its place now. Within the host's request most can wait until that ends.</summary>
    public bool IsDue(Node node, HostThread thread) =>
        Find(node) is { } entry && (thread.Host != link || (entry.IsUrgent && Array.IndexOf(entry.Exports, thread.Request) < 0));

    /// <summary>Whether the node has yet to get a place, which will then be above all that the host has.</summary>
    public bool IsUnplaced(Node node) => Find(node) is { IsNew: true };

    /// <summary>Gives each entry its place, before the host lists the instance that it asked for, or else after a build of the injector's own.</summary>
    public void Settle(Export? export, object? instance, Step? asker)
    {
        var taken = instance is IDisposable or IAsyncDisposable && !IsPassedToWrapper(export!, instance) ? instance : null;
        if (_first is null && taken is null && _exposed is null)
        {
            return;
        }

        try
        {
            if (link.IsLockedByCaller || (asker ?? Trail.Asker(link.Scope.Injector)) is not { } waiting)
            {
                Place(export, instance, taken);
            }
            else
            {
                PlaceWithCare(export, instance, taken, waiting);
            }
        }
        catch (ObjectDisposedException)
        {
            // The host has closed its list. An instance with no place on it is disposed at its turn in the injector's order.
        }
    }

    /// <summary>Warns once if the host has begun to dispose the scope with a service whose hook has not run.</summary>
    public void WarnIfExposed()
    {
        if (_exposed is { } export)
        {
            Expose(null);
            if (link.Scope.State == ScopeState.Open)
            {
                link.Bridge.WarnOnce(export.Key, nameof(HostLog.HookRanLate))?.HookRanLate($"{export.Key}");
            }
        }
    }

    // When the host takes a singleton, the order of the root's locks keeps its aliases from being offered. So one that the
    // injector uses is listed at once, below any user that the host may go on to build.
    private Export? AliasInUse(Node node) =>
        link is { IsRoot: true, Bridge.MayHaveUsers: true } && node.Owner != node && Trail.Current.LateIn != link.Scope
            ? Array.Find(node.Owner.Binding.Exports as Export[] ?? [], export => link.Bridge.BindingOf(export) == node.Binding)
            : null;

    // A wrapper may call the export's factory itself, and then the host lists nothing. What another registration made, and has no
    // key to be offered under, then needs a ticket.
    private bool IsPassedToWrapper(Export export, object instance) => !link.Bridge.Catalog.Contains((export.Answer ?? export.Member)!)
        && link.Scope.Nodes.OwnerOf(instance) is { Binding.Exports: null } owner && owner.Binding != link.Bridge.BindingOf(export);

    private void PlaceWithCare(Export? export, object? instance, object? taken, Step asker) => link.Crossings.Call(
        asker,
        () =>
        {
            // A thread that is in the host's factory for an entry places it when that ends. Offered there, it would be asked for twice.
            if (!(export is null && Relay.IsServing && Trail.Current is { Request: Export request } thread && thread.Host == link && Find(request) is not null))
            {
                Place(export, instance, taken);
            }

            return null;
        });

    private void Place(Export? export, object? instance, object? taken)
    {
        if (_exposed is not null)
        {
            TakeTicket(null);
        }

        // What another thread adds from now on is its own to place, because what that needs is not known here.
        int newest;
        using (link.Scope.Gate.Enter())
        {
            newest = link.Scope.Nodes.Built;
        }

        // The newest entry has no user yet, unless the host is about to get an instance. What is invoked late would go above its user.
        var isLate = export is null && Trail.Current.LateIn == link.Scope;
        var own = export is null ? null : Find(export);
        var needed = link.IsRoot || link.Scope.Rare?.LateEdges is not null ? Needed(export, instance) : null;
        for (var entry = _first; entry?.Node.Order <= newest; entry = entry == own ? null : entry.Next)
        {
            var isDone = entry.Exports.Length == 0;
            if (entry.Instance == taken)
            {
                WarnIfHeld(entry, export);
                isDone |= Take(entry, export!);
            }
            else if (!isDone && !entry.IsTaken && (entry.IsUrgent || (!isLate && (instance is not null || entry.Next is not null) && needed?.Contains(entry.Node.Owner) != false)))
            {
                WarnIfHeld(entry, export);
                Offer(entry, entry.Exports);
                isDone = true;
            }
            else if (entry.IsNew && (entry.Node.Due != HookKinds.None || entry.Node.HasShutdownHook))
            {
                TakeTicket(entry.Node);
            }

            entry.IsNew = false;
            if (isDone)
            {
                Remove(entry);
            }
        }

        if (taken is not null && link.Scope.Nodes.OwnerOf(taken) is { } owner)
        {
            Listing(owner);
            Expose(owner.HasShutdownHook ? export : null);
        }
    }

    // Listed from the start it would be safe, but a Dispose that throws or blocks would then no longer be logged or timed out.
    private void WarnIfHeld(Entry entry, Export? request)
    {
        if (request is not null && entry is { MayBeHeld: true, IsNew: false, Node.Owner: { IsListed: false, Owned: not HookKinds.None }, Node.Binding: var binding })
        {
            link.Bridge.WarnOnce(binding.Key, nameof(HostLog.ListedAfterInvoke))?.ListedAfterInvoke(binding.Name);
        }
    }

    // The host's user of the instance will join the list unseen, so its other keys go first. In the root each key has a lock of
    // its own, and those are taken in one order. Returns whether no key is left.
    private bool Take(Entry entry, Export export)
    {
        if (entry.Exports is [var only] && only == export)
        {
            return true;
        }

        if (link.Bridge.MayHaveUsers)
        {
            Offer(entry, [.. link.IsRoot ? entry.Exports.TakeWhile(other => other != export) : entry.Exports.Where(other => other != export)]);
            entry.IsTaken = true;
        }

        return entry.IsTaken && !link.IsRoot;
    }

    private void Offer(Entry entry, Export[] exports)
    {
        var (node, owner) = (entry.Node, entry.Node.Owner);
        foreach (var export in owner.State < NodeState.Stopping ? exports : [])
        {
            if (export.Lifetime == (link.IsRoot ? Lifetime.Singleton : Lifetime.Scoped))
            {
                if (owner is { IsListed: false, Owned: not HookKinds.None })
                {
                    Listing(owner);
                }

                Offer(link.Provider, export, entry.Instance, Trail.Current);
            }
        }

        // A hook must run before the host gets to the instance.
        if (exports.Length > 0 && (node.HasShutdownHook || owner.HasShutdownHook || (!owner.IsListed && node.Due != HookKinds.None)))
        {
            TakeTicket(owner.IsListed ? null : node);
        }
    }

    // Where the injector is the one to close the host's scope, a ticket right below tells how far a host that failed had got.
    // It is also the place for what the instance invokes late, which must go after it and before all that is older.
    private void Listing(Node owner)
    {
        if (!link.IsIdle || (link.HasDisposables && Builder.MayUseWorkers(owner.Binding)))
        {
            TakeTicket(null);
        }

        using (link.Scope.Gate.Enter())
        {
            owner.Owned |= HookKinds.Listed;
        }

        _queue?.Listed(owner);
        link.HasPlaced = true;
    }

    private void TakeTicket(Node? node)
    {
        var ticket = link.Provider.GetRequiredService<Ticket>();
        var number = Queue.Ticketed(node);
        Expose(null);
        link.HasPlaced = true;
        ticket.Reached = async mode =>
        {
            WarnIfExposed();
            Queue.Passed(number);
            await (Disposal.Close(link.Scope, mode) ?? Task.CompletedTask).ConfigureAwait(false);
            await Queue.ReachAsync(number, mode).ConfigureAwait(false);
        };
    }

    private void Expose(Export? export)
    {
        if (_exposed != export)
        {
            _exposed = export;
            link.Bridge.SetExposed(link, export is not null);
        }
    }

    // On the host's list an instance has no timeout, and cannot outlast a user that invoked it late. Where either counts, only
    // what the newcomers rest on is offered. Null stands for everything, since not all that a transient or a service of the host invokes is recorded.
    private HashSet<Node>? Needed(Export? export, object? instance)
    {
        var users = new List<Node?>();
        if (instance is not null)
        {
            users.Add(export!.Lifetime == Lifetime.Transient ? null : link.Scope.Nodes.Latest(link.Bridge.BindingOf(export)!, export.Lifetime));
        }

        for (var entry = _first; entry is not null; entry = entry.Next)
        {
            users.AddRange(entry.IsNew ? [entry.Node] : []);
        }

        Linked.Unlink(link.Scope);
        HashSet<Node>? needed = users.Contains(null) ? null : [.. users.SelectMany(user => ShutdownOrder.ClosureOf(user!).Where(used => used.Value != user!.Value))];
        return link.Scope.Rare?.LateEdges is null && needed?.Any(used => used.Binding.Definition is HostDefinition { MayHoldServices: true }) == true ? null : needed;
    }

    private Entry? Find(Node node)
    {
        var entry = _first;
        while (entry is not null && entry.Node != node)
        {
            entry = entry.Next;
        }

        return entry;
    }

    private Entry? Find(Export export)
    {
        var entry = _first;
        while (entry is not null && Array.IndexOf(entry.Exports, export) < 0)
        {
            entry = entry.Next;
        }

        return entry;
    }

    private void Add(Entry entry)
    {
        ref var last = ref _first;
        while (last is not null)
        {
            last = ref last.Next;
        }

        Volatile.Write(ref last, entry);
    }

    // The entry keeps its own link to the next, so that a walk that is on it goes on.
    private void Remove(Entry entry)
    {
        using (link.Scope.Gate.Enter())
        {
            ref var place = ref _first;
            while (place is not null && place != entry)
            {
                place = ref place.Next;
            }

            place = place?.Next;
        }
    }

    /// <summary>An instance that has no place on the host's list yet, or could still be put there under one of its exports.</summary>
    private sealed class Entry(Node node, Export[] exports)
    {
        public Entry? Next;

        public object Instance => Node.Value!;

        public Node Node { get; } = node;

        public Export[] Exports { get; } = exports;

        /// <summary>Whether the host has the instance already. It may build a user on it at any time, which a later offer would overtake.</summary>
        public bool IsUrgent { get; init; }

        /// <summary>Whether it was built by a call on the injector that a constructor or factory of the host's may have made.</summary>
        public bool MayBeHeld { get; init; }

        public bool IsNew { get; set; } = true;

        /// <summary>Whether the host has taken it, and may have built users of its own on it, which another key would overtake.</summary>
        public bool IsTaken { get; set; }
    }
}
