using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Options;

namespace Do;

/// <summary>
/// Joins an injector to a service collection. It is used from one thread, as the collection is, except that providers attach under its
/// monitor. The host gets the injector that <c>AddDo</c> was given, and every other provider of the collection gets a clone.
/// </summary>
internal sealed class HostSetup
{
    private readonly IServiceCollection _services;
    private readonly Exports _exports;
    private readonly Queue<Action<Injector>> _configurations = [];
    private readonly bool _hasHost;
    private readonly ServiceDescriptor _lifecycle = ServiceDescriptor.Singleton<IHostedService, InjectorLifecycle>(
        provider => new(HostBridge.From(provider, nameof(InjectorLifecycle)), provider.GetRequiredService<IOptions<DoHostOptions>>()));

    private Injector? _injector;

    private HostSetup(IServiceCollection services)
    {
        (_services, _exports) = (services, new(services));
        services.AddSingleton(this);
        services.AddSingleton(Attach);
        services.AddScoped<ScopeLink>();
        services.Add(ScopeLock.Descriptor);
        services.AddTransient(_ => new Ticket());

        // Transient, so that singletons can take it too. The host will dispose it, which closes the scope as a ticket would.
        services.AddTransient(provider => ScopeLink.Of(provider, isScope: false).Lend());

        // A host reads its options while it is built, so the injector is attached, and later disposed, even if it never starts.
        services.AddOptions();
        services.AddSingleton<IConfigureOptions<HostOptions>>(provider =>
        {
            HostBridge.From(provider, nameof(IHost));
            return new ConfigureOptions<HostOptions>(null);
        });

        // First in the list, so first to start and last to stop.
        services.Insert(0, _lifecycle);
        _hasHost = BridgedHost.Install(services, provider => HostProvider = provider);
        RequestScopes.Install(services);
        BuildSignal.Listen();
    }

    private IServiceProvider? HostProvider { get; set; }

    public static HostSetup Of(IServiceCollection services)
    {
        ArgumentNullException.ThrowIfNull(services);
        return Find(services) ?? new(services);
    }

    public static HostSetup? Find(IServiceCollection services) =>
        services.Select(descriptor => descriptor.ImplementationInstance).OfType<HostSetup>().FirstOrDefault();

    public void Register(InjectorOptions? options, Action<Injector> register)
    {
        var injector = _injector ??= new(options);
        if (options is not null && injector.Scope.Tree.Options != options)
        {
            throw BridgeErrors.OptionsTooLate();
        }

        // An AddDo within another must not find the outer one's registrations unpublished.
        Join(injector, _exports.Filed, null);
        try
        {
            register(injector);
        }
        finally
        {
            _exports.Publish(injector.Scope, mayChange: _configurations.Count > 0);
        }
    }

    public void Configure(Action<Injector> configure)
    {
        _configurations.Enqueue(configure);
        if (_injector is not null)
        {
            Register(null, _ => { });
        }
    }

    /// <summary>Makes the last changes to the collection, just before the provider is built from it. Not every builder tells when that is.</summary>
    public void Complete()
    {
        while (_configurations.TryDequeue(out var configure))
        {
            Register(null, configure);
        }

        Register(null, _ => { });
        Replacements.Mark(_services, _exports);
        RequestScopes.Install(_services);

        // Tests often remove all hosted services, and mean only the application's.
        _services.Remove(_lifecycle);
        _services.Insert(0, _lifecycle);
    }

    private Catalog Join(Injector injector, IList<ServiceKey?> filed, HostBridge? bridge)
    {
        var catalog = _exports.Catalog;
        var tree = injector.Scope.Tree;
        var view = new HostView(bridge is null ? () => _exports.Catalog : () => catalog, tree.Registry, filed, bridge);
        view.CatchUp(tree);
        tree.Join(view);
        return catalog;
    }

    // It asks for none of the application's services, because any of them may need the injector.
    private HostBridge Attach(IServiceProvider provider)
    {
        lock (this)
        {
            var (original, clone) = (_injector ??= new(), _injector.Clone());
            (var injector, _injector) = !_hasHost || provider == HostProvider ? (original, clone) : (clone, original);
            var filed = _exports.Filed.ToArray();
            var bridge = new HostBridge(injector);
            var catalog = Join(injector, filed, bridge);
            foreach (var configure in _configurations)
            {
                configure(injector);
            }

            bridge.Attach(provider, catalog, filed);
            return bridge;
        }
    }
}
