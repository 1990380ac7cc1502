using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace Do;

/// <summary>
/// Keeps an unnamed registration the host's single answer when <c>Unique()</c> members follow it. To the host the last member is
/// the answer, so the registration is repeated at the end, and the collection is made here, in order and without that echo.
/// An echo stands between two marks, so that it is still known after a library has wrapped it.
/// </summary>
internal sealed class Echoes(IServiceCollection services)
{
    private static readonly Type[] _holders = [typeof(ISingleton), typeof(IScoped), typeof(ITransient)];

    private readonly Dictionary<Type, (ServiceDescriptor Echo, ServiceDescriptor[] Parts)> _echoes = [];
    private readonly HashSet<ServiceDescriptor> _own = [];

    // Under these the host shares and disposes a member for this class, with the member's descriptor as the key.
    private interface ISingleton;

    private interface IScoped;

    private interface ITransient;

    public static bool IsMark(ServiceDescriptor descriptor) => descriptor.ServiceType == typeof(Echoes);

    public bool Owns(ServiceDescriptor descriptor) => _own.Contains(descriptor);

    public void Update(Exports exports)
    {
        foreach (var (type, (_, parts)) in _echoes.Where(pair => services.Contains(pair.Value.Echo)).ToList())
        {
            _echoes.Remove(type);
            Array.ForEach(parts, part => services.Remove(part));
        }

        var catalog = exports.Catalog;
        foreach (var export in exports.All.Where(export => export.Key.Name is null && export.Type != typeof(IHostedService)))
        {
            if (catalog.Winner(export.Type, null) == export.Answer && catalog.Last(export.Type) != export.Answer)
            {
                Add(export, catalog);
            }
        }
    }

    private static object Create(IServiceProvider provider, object? key) => (ServiceDescriptor)key! is var member && member.ImplementationType is { } type
        ? ActivatorUtilities.CreateInstance(provider, type)
        : member.ImplementationFactory!(provider);

    private void Add(Export export, Catalog catalog)
    {
        if (_own.Count == 0)
        {
            Array.ForEach(Enum.GetValues<ServiceLifetime>(), lifetime => services.Add(new(_holders[(int)lifetime], KeyedService.AnyKey, Create, lifetime)));
        }

        var collector = export.Key.Type.Accept(CollectorReader.Instance);
        var collection = ServiceDescriptor.Transient(Catalog.TypeOf(collector.Enumerable), provider => Collect(provider, export, collector));
        var echo = export.NewDescriptor(null);
        ServiceDescriptor[] parts = [ServiceDescriptor.Singleton(this), echo, ServiceDescriptor.Singleton(this), .. catalog.Last(collection.ServiceType) is null ? [collection] : Array.Empty<ServiceDescriptor>()];
        Array.ForEach(parts, services.Add);
        _own.UnionWith([echo, collection]);
        _echoes[export.Type] = (echo, parts);
    }

    private Array Collect(IServiceProvider provider, Export export, Collector collector)
    {
        var catalog = provider.GetRequiredService<HostBridge>().Catalog;
        var last = catalog.Last(export.Type);
        return collector.ToArray(catalog.Members(export.Type, null).ConvertAll(member =>
            member == last || (member == export.Answer && last is not null && Owns(last)) ? provider.GetService(export.Type)
            : member.ServiceType.IsGenericTypeDefinition ? throw BridgeErrors.OpenMember(export.Key)
            : member.ImplementationInstance ?? ((IKeyedServiceProvider)provider).GetKeyedService(_holders[(int)member.Lifetime], member)));
    }
}
