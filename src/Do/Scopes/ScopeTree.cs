using System.Collections.Concurrent;

namespace Do;

/// <summary>What a root injector and all its scopes share.</summary>
internal sealed class ScopeTree(InjectorOptions options)
{
    private ConcurrentDictionary<(ServiceKey Key, bool IsWrapped), Binding>? _hosted;
    private int _epoch;

    public readonly InjectorOptions Options = options;

    public readonly ObserverEvents? Events = options.Observer is { } observer ? new(observer) : null;

    public Scope Root = null!;

    /// <summary>The root's registry.</summary>
    public Registry Registry = null!;

    public HostServices? Host { get; private set; }

    /// <summary>In the clone that a validation runs, what stands before each provider.</summary>
    public ITrial? TrialHook;

    /// <summary>In the clone of a scope, the scope that the user holds. Shutting it down shuts the whole tree down.</summary>
    public Scope? Tip;

    /// <summary>Whether a build has outlasted a shutdown. It may yet return an instance whose owner must then still be known.</summary>
    public volatile bool HasStragglers;

    /// <summary>Whether anything was ever overridden, decorated or stopped early. Until then, no new edge can be stale.</summary>
    public volatile bool HasChanges;

    /// <summary>Moves after each change to the root's registrations or singletons. A link holds for one epoch.</summary>
    public int Epoch => Volatile.Read(ref _epoch);

    /// <summary>Where the linked path keeps what it has settled for <c>InvokeAll</c>, by the collector's id. An entry that a race loses is made again.</summary>
    public volatile object?[] Collections = [];

    /// <summary>Whether anything has been linked, which is noted under the registry's monitor. Until then a registration need not move the epoch.</summary>
    public volatile bool HasLinks;

    /// <summary>The epoch for links that are about to be made.</summary>
    public int BeginLinks()
    {
        if (!HasLinks)
        {
            lock (Registry)
            {
                HasLinks = true;
            }
        }

        return Epoch;
    }

    public void NextEpoch() => Interlocked.Increment(ref _epoch);

    public void BeginChanges()
    {
        HasChanges = true;
        Interlocked.MemoryBarrier();
    }

    /// <summary>Takes the host as it is now, and forgets what was known of it.</summary>
    public void Join(HostServices? host)
    {
        lock (Registry)
        {
            (Host, _hosted) = (host, null);
            Registry.Changed();
        }
    }

    public Binding? FindHosted(ServiceKey key) => Host is null ? null : FindHosted(key, isWrapped: false);

    /// <summary>What the host has under the key, even if the injector has taken that key over.</summary>
    public Binding? FindWrapped(ServiceKey key) => Host is null ? null : FindHosted(key, isWrapped: true);

    private Binding? FindHosted(ServiceKey key, bool isWrapped)
    {
        var hosted = LazyInitializer.EnsureInitialized(ref _hosted, () => new());
        return hosted.TryGetValue((key, isWrapped), out var binding) ? binding
            : Host!.Find(key, isWrapped) is not { } definition ? null
            : !Host.IsFixed ? new(Root, definition)
            : isWrapped && FindHosted(key, isWrapped: false) is { } plain ? hosted.GetOrAdd((key, true), plain)
            : hosted.GetOrAdd((key, isWrapped), new Binding(Root, definition));
    }
}

/// <summary>Hears of each provider of a validation's clone.</summary>
internal interface ITrial
{
    /// <summary>Whether so much is wrong that searching for near matches would take longer than it is worth.</summary>
    bool IsBrief { get; }

    void ThrowIfFailed(Definition definition, Scope scope);

    void Note(Definition definition, Scope scope, Exception error);
}
