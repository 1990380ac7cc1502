namespace Do;

/// <summary>What a root injector and all its scopes share.</summary>
internal sealed class ScopeTree(InjectorOptions options)
{
    private int _epoch;

    public InjectorOptions Options { get; } = options;

    public ObserverEvents? Events { get; } = options.Observer is { } observer ? new(observer) : null;

    public Scope Root { get; set; } = null!;

    /// <summary>The root's registry.</summary>
    public Registry Registry { get; set; } = null!;

    public HostServices? Host { get; set; }

    /// <summary>In the clone of a scope, the scope that the user holds. Shutting it down shuts the whole tree down.</summary>
    public Scope? Tip { get; set; }

    /// <summary>Whether a build has outlasted a shutdown. It may yet return an instance whose owner must then still be known.</summary>
    public bool HasStragglers { get => Volatile.Read(ref field); set => Volatile.Write(ref field, value); }

    /// <summary>Whether anything was ever overridden, decorated or stopped early. Until then, no new edge can be stale.</summary>
    public bool HasChanges => Epoch != 0;

    /// <summary>Moves when a change begins, and again once the root has taken it in.</summary>
    public int Epoch => Volatile.Read(ref _epoch);

    /// <summary>The bindings that have a <see cref="Binding.Direct"/>. The root's gate guards it.</summary>
    public List<Binding>? Direct { get; set; }

    /// <summary>Ends every <see cref="Plan"/>, and what they have allowed. The caller holds the root's gate.</summary>
    public void EndPlans()
    {
        BeginChanges();
        Direct?.ForEach(binding => binding.Direct = null);
        Direct = null;
    }

    public void BeginChanges()
    {
        if (Interlocked.Increment(ref _epoch) == 0)
        {
            BeginChanges();
        }
    }
}
