using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;

namespace Do;

/// <summary>
/// Joins one injector to one service collection, and later to the provider that is built from it. Until it is attached to that
/// provider it is used from one thread, as the collection is; afterwards its own state no longer changes.
/// </summary>
internal sealed class HostBridge : HostServices
{
    private readonly IServiceCollection _services;
    private readonly Queue<Action<Injector>> _configurations = [];
    private readonly ServiceDescriptor _lifecycle = ServiceDescriptor.Singleton<IHostedService, InjectorLifecycle>(
        provider => new(From(provider, nameof(InjectorLifecycle)), provider.GetRequiredService<IOptions<DoHostOptions>>()));

    private Injector? _injector;
    private IHostApplicationLifetime? _lifetime;
    private int _isAttached;

    private HostBridge(IServiceCollection services)
    {
        _services = services;
        Exports = new Exports(this, services);
        services.AddSingleton(this);
        services.AddSingleton(Attach);
        services.AddScoped(provider => ScopeLink.ForHostScope(this, provider));
        services.AddTransient(_ => new Ticket());

        // Transient, so that singletons can take it too. The host will dispose it, which closes the scope as a ticket would.
        services.AddTransient(provider => LinkOf(provider).Scope.Injector);

        // A host reads its options while it is built, so the injector is attached, and later disposed, even if it never starts.
        services.AddOptions();
        services.AddSingleton<IConfigureOptions<HostOptions>>(provider =>
        {
            Prepare(provider);
            return new ConfigureOptions<HostOptions>(null);
        });

        // First in the list, so first to start and last to stop.
        services.Insert(0, _lifecycle);
        BridgedHost.Install(services);
        BuildSignal.Listen();
    }

    public Injector Injector => _injector ??= new();

    public Exports Exports { get; }

    public HostCatalog Catalog { get; private set; } = null!;

    public ScopeLink Root { get; private set; } = null!;

    /// <summary>Null without a host that logs. It is kept, because a provider that is being disposed gives nothing out.</summary>
    public ILogger? Logger { get; private set; }

    /// <summary>Whether <c>ConfigureDo</c> may yet replace, or may have replaced, a service after the host's list was fixed.</summary>
    public bool IsConfigured { get; private set; }

    public bool HasStarted => _lifetime?.ApplicationStarted.IsCancellationRequested == true;

    public bool IsStopping { get => field || _lifetime?.ApplicationStopping.IsCancellationRequested == true; set; }

    /// <summary>Set while the host starts. It fires if the start is cancelled, times out or is told to stop.</summary>
    public CancellationToken? Starting { get; set; }

    /// <summary>Ends the waits of a host that gives up its start. Requests that are draining are left to finish.</summary>
    public CancellationToken StartAborted => HasStarted ? default : Starting ?? _lifetime?.ApplicationStopping ?? default;

    public static HostBridge Of(IServiceCollection services)
    {
        ArgumentNullException.ThrowIfNull(services);
        return Find(services) ?? new(services);
    }

    public static HostBridge? Find(IServiceCollection services) =>
        services.Select(descriptor => descriptor.ImplementationInstance).OfType<HostBridge>().FirstOrDefault();

    /// <summary>The bridge of a built host, for a feature that needs one.</summary>
    public static HostBridge From(IServiceProvider provider, string feature) =>
        provider.GetService<HostBridge>()?.Prepare(provider) ?? throw BridgeErrors.NotAdded(feature);

    public void Register(InjectorOptions? options, Action<Injector> register)
    {
        if (options is not null && (_injector ??= new(options)).Scope.Tree.Options != options)
        {
            throw BridgeErrors.OptionsTooLate();
        }

        try
        {
            register(Injector);
        }
        finally
        {
            Exports.Update();
        }
    }

    public void Configure(Action<Injector> configure)
    {
        _configurations.Enqueue(configure);
        IsConfigured = true;
        if (_injector is not null)
        {
            Exports.Update();
        }
    }

    /// <summary>Makes the last changes to the collection, just before the provider is built from it. Not every builder tells when that is.</summary>
    public void Complete()
    {
        RunConfigurations();
        IsConfigured = false;
        Exports.Update();

        // Tests often remove all hosted services, and mean only the application's.
        _services.Remove(_lifecycle);
        _services.Insert(0, _lifecycle);
    }

    /// <summary>The link of the host scope that a factory was called for.</summary>
    public static ScopeLink LinkOf(IServiceProvider provider)
    {
        var root = provider.GetRequiredService<Attachment>().Root;
        return root.Provider == provider ? root : provider.GetRequiredService<ScopeLink>();
    }

    public override bool Has(ServiceKey key) => Catalog.Has(key);

    public override bool IsScoped(ServiceKey key) => Catalog.Find(key)?.Lifetime == ServiceLifetime.Scoped;

    public override object? Resolve(Injector from, ServiceKey key)
    {
        if (!Has(key))
        {
            return null;
        }

        var scope = from.Scope;
        if (scope.Parent is null && IsScoped(key))
        {
            throw Mismatch([.. ErrorText.PathOf(Trail.Asker(from)), key], from.Asker?.Holder?.Binding.Key);
        }

        // A singleton is the same from anywhere, so it is no reason to open a host scope, or to wait for one's lock.
        var isShared = scope.Parent is null || Catalog.Find(key)?.Lifetime == ServiceLifetime.Singleton;
        return (isShared ? Root : ScopeLink.ForDoScope(this, scope)).Ask(from, key);
    }

    public override bool Made(object instance, Scope scope)
    {
        if (!Hooks.Has(instance))
        {
            return false;
        }

        for (var level = scope; level.Parent is not null; level = level.Parent)
        {
            if (level.Rare?.Host is ScopeLink link && link.Made(instance))
            {
                return true;
            }
        }

        return Root.Made(instance);
    }

    private void RunConfigurations()
    {
        while (_configurations.TryDequeue(out var configure))
        {
            configure(Injector);
        }
    }

    private HostBridge Prepare(IServiceProvider provider)
    {
        provider.GetRequiredService<Attachment>();
        Logger ??= provider.GetService<ILoggerFactory>()?.CreateLogger(HostLog.Category);
        _lifetime ??= provider.GetService<IHostApplicationLifetime>();
        return this;
    }

    // It asks for none of the application's services, because any of them may need the injector.
    private Attachment Attach(IServiceProvider provider)
    {
        if (Interlocked.Exchange(ref _isAttached, 1) != 0)
        {
            throw BridgeErrors.AttachedTwice();
        }

        RunConfigurations();
        Catalog = new HostCatalog(_services, Exports, provider.GetRequiredService<IServiceProviderIsKeyedService>());
        Exports.Settle(Catalog);
        Root = ScopeLink.ForRoot(this, provider);
        Injector.Scope.Tree.Host = this;
        return new(Root);
    }

    private sealed record Attachment(ScopeLink Root);
}
