using System.Collections.Concurrent;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;

namespace Do;

/// <summary>
/// Joins one injector to one service provider. What it knows of the two is fixed once it is attached. It is the first thing on
/// the provider's disposal list that is the injector's, so disposing it ends the root's link.
/// </summary>
internal sealed class HostBridge(Injector injector) : IDisposable, IAsyncDisposable
{
    private readonly ConcurrentDictionary<(ServiceKey, string), bool> _warnings = [];
    private readonly ConcurrentDictionary<IServiceProvider, Injector> _exposed = [];
    private Binding?[] _bindings = [];
    private IHostApplicationLifetime? _lifetime;
    private volatile bool _hasExposed;

    public Injector Injector { get; } = injector;

    public bool IsAttached => Root is not null;

    /// <summary>Whether the host may build something that uses one of the injector's services while it is disposed.</summary>
    public bool MayHaveUsers { get; private set; }

    public Catalog Catalog { get; private set; } = null!;

    public ScopeLink Root { get; private set; } = null!;

    /// <summary>Asks the root on the host's behalf, which has nobody else to own the transients.</summary>
    public Injector Keeper { get; } = new(injector.Scope, new ScopeView(null, Keeps: true));

    /// <summary>Null without a host that logs. It is kept, because a provider that is being disposed gives nothing out.</summary>
    public ILogger? Logger { get; private set; }

    public DoHostOptions Options => field ??= Root.Provider.GetRequiredService<IOptions<DoHostOptions>>().Value;

    /// <summary>How long a wait inside the host may last before it is taken for a deadlock.</summary>
    public TimeSpan Patience { get; set; } = TimeSpan.FromSeconds(45);

    public bool IsDevelopment { get; private set; }

    public bool HasStarted => _lifetime?.ApplicationStarted.IsCancellationRequested == true;

    public bool IsStopping { get => field || _lifetime?.ApplicationStopping.IsCancellationRequested == true; set; }

    /// <summary>Set while the host starts. It fires if the start is cancelled, times out or is told to stop.</summary>
    public CancellationToken? Starting { get; set; }

    /// <summary>Ends the waits of a host that gives up its start. Requests that are draining are left to finish.</summary>
    public CancellationToken StartAborted => HasStarted ? default : Starting ?? _lifetime?.ApplicationStopping ?? default;

    /// <summary>The bridge of a built host, for a feature that needs one.</summary>
    public static HostBridge From(IServiceProvider provider, string feature)
    {
        var bridge = provider.GetService<HostBridge>() ?? throw BridgeErrors.NotAdded(feature);
        bridge.Logger ??= provider.GetService<ILoggerFactory>()?.CreateLogger(HostLog.Category);
        bridge._lifetime ??= provider.GetService<IHostApplicationLifetime>();
        bridge.IsDevelopment = provider.GetService<IHostEnvironment>()?.IsDevelopment() == true;
        return bridge;
    }

    public void Attach(IServiceProvider provider, Catalog catalog, ServiceKey?[] filed)
    {
        var registry = Injector.Scope.Registry!;
        (Catalog, _bindings) = (catalog, Array.ConvertAll(filed, key => key is null ? null : registry.Find(key.Value)));
        if (Array.Find(registry.All.Bindings, binding => binding.StandsIn && !_bindings.Contains(binding)) is { } unseen)
        {
            throw BridgeErrors.ChangedTooLate(unseen.Key, "it is the host's own, and the host's services were fixed before ConfigureDo could run");
        }

        var sharing = new List<(Binding Target, Export Export)>();
        foreach (var export in catalog.Exports.All.Where(export => BindingOf(export) is not null))
        {
            var target = Exports.Target(BindingOf(export)!);
            if (export.Constant is not null && export.Descriptors.Any(catalog.Contains) && export.Constant != (target.Definition as ValueDefinition)?.Value)
            {
                throw BridgeErrors.ChangedTooLate(export.Key, "it is a value that the host was given ready-made");
            }

            if (export.Lifetime != Lifetime.Transient && export.Lifetime != BindingOf(export)!.Lifetime && export.Descriptors.Any(catalog.Contains))
            {
                throw BridgeErrors.ChangedTooLate(export.Key, "it is an alias, and its target got another lifetime after the last AddDo");
            }

            if (export is { Constant: null, Lifetime: not Lifetime.Transient } && IsAddressable(export))
            {
                // The host's own instance may have users already, so an alias of it is listed only when it is used.
                sharing.Add((target.IsHosted ? BindingOf(export)! : target, export));
            }
        }

        // The host would keep an instance under its own key, and under those of its aliases. A thread that holds the lock of
        // one key may take those before it, so an alias comes after all that it invokes.
        foreach (var group in sharing.GroupBy(pair => pair.Target, pair => pair.Export))
        {
            group.Key.Exports = group.OrderBy(export => Exports.Chain(BindingOf(export)!).Count()).ToArray();
        }

        MayHaveUsers = catalog.HasOwnDisposables();
        Root = new(this, Injector.Scope, provider);
        Root.Pair();
    }

    public Binding? BindingOf(Export export) => _bindings[export.Index];

    /// <summary>Whether the host gives the export when it is asked for its key.</summary>
    public bool IsAddressable(Export export) => export.Key.Name is null or UniqueName
        ? Catalog.Last(export.Type) is { } last && (Catalog.Exports.Of(last) == export || (Catalog.Exports.Echoes.Owns(last) && Catalog.Winner(export.Type, null) == export.Answer))
        : Catalog.Winner(export.Type, export.Key.Name) == export.Answer;

    public bool Made(object instance, Scope scope) => scope.FromRoot().Any(level => level.Host is ScopeLink link && link.Made(instance)) || Root.Made(instance);

    /// <summary>A registration that is gone from the collection may live on inside a wrapper, which only building its key can tell.</summary>
    public void StartWrapped()
    {
        foreach (var binding in Injector.Scope.Registry!.All.Detached.Where(binding => binding.BuildsAtStart))
        {
            if (Injector.Scope.Tree.FindHosted(binding.Key.Public) is { Definition.Lifetime: Lifetime.Singleton } wrapper)
            {
                Resolver.Resolve(Injector, wrapper);
            }
        }
    }

    /// <summary>Notes whether a host scope would dispose a service before its shutdown hook could run.</summary>
    public void SetExposed(ScopeLink link, bool isExposed)
    {
        _hasExposed = true;
        _ = isExposed ? _exposed.TryAdd(link.Provider, link.Scope.Injector) : _exposed.TryRemove(link.Provider, out _);
    }

    /// <summary>The logger, for the first warning of a kind about the key.</summary>
    public ILogger? WarnOnce(ServiceKey key, string kind) => _warnings.TryAdd((key, kind), true) ? Logger : null;

    public Injector? FindExposed(IServiceProvider provider) => _hasExposed ? _exposed.GetValueOrDefault(provider) : null;

    public void Dispose() => Root.Dispose();

    public ValueTask DisposeAsync() => Root.DisposeAsync();
}
