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
    /// <summary>For the root, the instances with hooks that the host was given and so never disposes.</summary>
    public SmallSet ReadyMade;

    [ThreadStatic]
    private static (Export Export, object Instance)? _offer;

    private Entry? _first;
    private DisposalQueue? _queue;

    // An instance with a shutdown hook and no ticket above it. The host lists what it asked for last, so none can be put there.
    private volatile Export? _exposed;

    public DisposalQueue Queue => _queue ?? Interlocked.CompareExchange(ref _queue, new(link), null) ?? _queue;

    public bool HasQueue => _queue is not null;

    public bool HasPlaced { get; private set; }

    public static object? TakeOffer(Export export) => _offer is var (offered, instance) && offered == export ? instance : null;

    /// <summary>Notes a node that was just built. The caller holds the gate.</summary>
    public void Note(Node node)
    {
        var definition = node.Binding.Scope.Parent is null ? node.Binding.Definition : node.Scope.Tree.Registry.Find(node.Binding.Key)?.Definition;
        var isDisposed = node.Owner.Scope == node.Scope ? (node.Owner.Due & HookKinds.AnyDispose) != 0 : false;
        Add(new(node.Value!, node, definition is not null && !node.Binding.IsHidden && isDisposed ? link.Bridge.Sharing(definition) : []));
    }

    /// <summary>Notes an instance of the host's own that the injector has other keys for.</summary>
    public void Note(object instance, Export[] aliases)
    {
        using (link.Scope.Gate.Enter())
        {
            Add(new(instance, null, aliases));
        }
    }

    /// <summary>Throws unless the host may be given the instance. It disposes what it is given when its scope ends.</summary>
    public void Check(Export export, Binding binding, object instance)
    {
        if (instance is not (IDisposable or IAsyncDisposable))
        {
            return;
        }

        // To refuse a value that ConfigureDo may have put there would refuse a test's disposable fake.
        var owner = link.Scope.FindOwner(instance);
        var isSafe = owner is not null
            ? owner.Scope == link.Scope && ((owner.Due & HookKinds.AnyDispose) != 0
                || (link.IsRoot && link.Bridge.IsConfiguredLate && owner.Binding is { IsValue: true, Definition.Options.Ownership: Ownership.Default }))
            : link.Bridge.Made(instance, link.Scope) ? link.HostDisposes(instance)
            : binding.Origin.Options.Ownership != Ownership.Borrowed;
        if (!isSafe)
        {
            throw BridgeErrors.WouldBeDisposed(export.Key, owner, isBorrowed: (owner?.Binding ?? binding).Origin.Options.Ownership == Ownership.Borrowed);
        }
    }

    /// <summary>Gives each entry its place, before the host lists the instance that it asked for, or else after a build of the injector's own.</summary>
    public void Settle(Export? export, object? instance)
    {
        var taken = instance is IDisposable or IAsyncDisposable ? instance : null;
        if (_first is null && taken is null && _exposed is null)
        {
            return;
        }

        try
        {
            if (link.IsLockedByCaller)
            {
                Place(export, instance, taken);
            }
            else
            {
                PlaceWithCare(export, instance, taken);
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
            if (link.Scope.State == ScopeState.Open && link.Bridge.Root.Ledger!.ReadyMade.Add(export))
            {
                link.Bridge.Logger?.HookRanLate($"{export.Key}");
            }
        }
    }

    private void PlaceWithCare(Export? export, object? instance, object? taken) => link.Crossings.Call(
        link.Scope.Injector,
        () =>
        {
            Place(export, instance, taken);
            return null;
        },
        locksAtOnce: true);

    private void Place(Export? export, object? instance, object? taken)
    {
        if (_exposed is not null)
        {
            TakeTicket(null);
        }

        // The newest entry has no user yet, unless the host is about to get an instance.
        var own = export is null ? null : Find(export);
        for (var entry = _first; entry is not null; entry = entry == own ? null : entry.Next)
        {
            if (entry.Instance != taken && entry.Exports.Length > 0 && (instance is not null || entry.Next is not null) && !IsLate(entry, export))
            {
                Offer(entry);
            }
            else if (entry.Instance != taken && entry is { HasTicket: false, Node: { } node } && (node.Due != HookKinds.None || node.HasShutdownHook))
            {
                TakeTicket(node);
                entry.HasTicket = true;
            }

            if (entry.Exports.Length == 0 || (entry == own && entry.Exports.Length == 1 && taken is not null))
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

    private void Offer(Entry entry)
    {
        var owner = entry.Node?.Owner;
        if (owner?.State is null or < NodeState.Stopping)
        {
            foreach (var export in entry.Exports.Where(export => export.Lifetime == (link.IsRoot ? Lifetime.Singleton : Lifetime.Scoped)))
            {
                if (owner is { IsListed: false })
                {
                    Listing(owner);
                }

                _offer = (export, entry.Instance);
                try
                {
                    _ = export.Key.GivenName is { } name ? ((IKeyedServiceProvider)link.Provider).GetKeyedService(export.Type, name) : link.Provider.GetService(export.Type);
                }
                finally
                {
                    _offer = null;
                }
            }

            // The hook must run before the host gets to the instance.
            if (entry.Node is { } node && (node.HasShutdownHook || owner!.HasShutdownHook || !owner.IsListed))
            {
                TakeTicket(owner!.IsListed ? null : node);
            }
        }

        Remove(entry);
    }

    // Where the injector is the one to close the host's scope, a ticket right below tells how far a host that failed had got.
    private void Listing(Node owner)
    {
        if (!link.IsIdle)
        {
            TakeTicket(null);
        }

        using (link.Scope.Gate.Enter())
        {
            owner.Owned |= HookKinds.Listed;
        }

        _queue?.Listed(owner);
        HasPlaced = true;
    }

    private void TakeTicket(Node? node)
    {
        var ticket = link.Provider.GetRequiredService<Ticket>();
        var number = Queue.Ticketed(node);
        Expose(null);
        HasPlaced = true;
        ticket.Reached = async mode =>
        {
            WarnIfExposed();
            Queue.Passed(number);
            await (Disposal.Close(link.Scope.Injector, mode) ?? Task.CompletedTask).ConfigureAwait(false);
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

    // What was invoked after its user's build must outlast that user, which it cannot on the host's list. It goes there only for a newer user.
    private bool IsLate(Entry entry, Export? export)
    {
        var scope = link.Scope;
        if (scope.Rare?.LateEdges is null || entry.Node is not { } node)
        {
            return false;
        }

        using (scope.Gate.Enter())
        {
            if (!scope.Rare.LateEdges.Exists(edge => edge.Target == node && edge.Source.Order < node.Order))
            {
                return false;
            }

            Linked.UnlinkHeld(scope);
        }

        List<Node?> newer = [export is not null && link.Bridge.BindingOf(export) is { } binding ? scope.Nodes.Latest(binding, export.Lifetime) : null];
        for (var next = entry.Next; next is not null; next = next.Next)
        {
            newer.Add(next.Node);
        }

        return !newer.Exists(user => user?.Order > node.Order && ShutdownOrder.ClosureOf(user).Contains(node));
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
        if (entry.Exports.Length > 0 || entry.Node!.Due != HookKinds.None || entry.Node.HasShutdownHook)
        {
            ref var last = ref _first;
            while (last is not null)
            {
                last = ref last.Next;
            }

            Volatile.Write(ref last, entry);
        }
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
    private sealed class Entry(object instance, Node? node, Export[] exports)
    {
        public Entry? Next;

        public object Instance { get; } = instance;

        public Node? Node { get; } = node;

        public Export[] Exports { get; } = exports;

        public bool HasTicket { get; set; }
    }
}
