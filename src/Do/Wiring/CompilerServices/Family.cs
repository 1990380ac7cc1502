using System.ComponentModel;

namespace Do.CompilerServices;

/// <summary>For generated code: one run of a call of <see cref="FamilyExtensions"/>. Each site is one of its table's.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class Family
{
    private readonly WiringTable _table;
    private readonly Injector _injector;
    private readonly Registry _registry;
    private readonly SourceLine _source;
    private OpenGeneric? _open;
    private ILookup<ServiceType, ServiceKey>? _registered;
    private bool _hasWrapped;

    /// <summary>Begins the call.</summary>
    public Family(WiringTable table, Injector injector, string file, int line)
    {
        ArgumentNullException.ThrowIfNull(injector);
        (_table, _injector, _registry, _source) = (table, injector, injector.Scope.EnsureRegistry(), new(file, line));
    }

    /// <summary>Registers a service whose types were closed already.</summary>
    public void Provide<T>(int site, Lifetime lifetime)
        where T : notnull => Add<T>(site, default, lifetime);

    /// <summary>Decorates a service whose types were closed already.</summary>
    public void Decorate<T>(int site)
        where T : notnull => Wrap(site, default(NamedKey<T>).Untyped);

    /// <summary>Says which open generic the closed types that follow are of.</summary>
    public void Open(string service, string implementation, Lifetime lifetime)
    {
        lock (_registry)
        {
            _registry.OpenGenerics = [.. _registry.OpenGenerics, _open = new(service, implementation, lifetime, _source)];
        }
    }

    /// <summary>Registers a closed type of the open generic, unless it has a registration of its own, here or with the host.</summary>
    public void ProvideClosed<T>(int site)
        where T : notnull
    {
        if (_injector.Scope.Parent is not null || _injector.Scope.Tree.FindHosted(default(NamedKey<T>).Untyped)?.Definition is not HostDefinition { IsFromOpenGeneric: false })
        {
            Add<T>(site, default, _open!.Lifetime);
        }
    }

    /// <summary>Registers an implementation that a convention found.</summary>
    public void ProvideMember<T>(int site, Lifetime lifetime, bool isOnly)
        where T : notnull
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan((uint)lifetime, (uint)Lifetime.Transient, nameof(lifetime));
        Add(site, isOnly && IsFree(default(NamedKey<T>).Untyped) ? default : Key<T>.Unique(), lifetime);
    }

    /// <summary>Decorates every registration of a closed type, and the host's if that has the unnamed key.</summary>
    public void WrapAll<T>(int site)
        where T : notnull
    {
        // Listed once, since each decorator would have the registry list itself again.
        _registered ??= Lookup.All(_injector.Scope, _injector.Module).Where(Stays).Concat(Staging.Of(_injector)?.Bindings ?? [])
            .ToLookup(binding => binding.Key.Type, binding => binding.Key.Public);
        var unnamed = default(NamedKey<T>).Untyped;
        foreach (var key in _registered[unnamed.Type].Union(Lookup.Find(_injector, unnamed) is { IsHosted: true } ? [unnamed] : []))
        {
            Wrap(site, key);
        }
    }

    /// <summary>Throws if an open decorator found nothing to wrap.</summary>
    public void RequireWrapped(string service)
    {
        if (!_hasWrapped)
        {
            throw WiringErrors.NothingToWrap(OpenGeneric.Unbound(service));
        }
    }

    private void Add<T>(int site, NamedKey<T> key, Lifetime lifetime)
        where T : notnull => Registrar.Add(_injector, new WiredDefinition(key.Untyped, lifetime, _source) { Table = _table, Site = site, ClosedFrom = _open });

    private void Wrap(int site, ServiceKey key)
    {
        Decoration.Add(_injector, new(key, _source, null) { Table = _table, Site = site });
        _hasWrapped = true;
    }

    private bool IsFree(ServiceKey key)
    {
        lock (_registry)
        {
            Binding?[] holders = [Staging.Of(_injector)?.Find(key), _registry.Find(key) is { } filed && Stays(filed) ? filed : null];
            return Array.TrueForAll(holders, holder => holder is null || Rivals.GivesWay(holder));
        }
    }

    // A module that is loading may be about to replace one of its name.
    private bool Stays(Binding binding) => Staging.Of(_injector) is null || binding.Scope != _injector.Scope || binding.Definition.Module?.Name != _injector.Module!.Name;
}
