using System.Collections.Concurrent;
using Microsoft.Extensions.DependencyInjection;

namespace Do;

/// <summary>Tells what the host has of its own, without building anything.</summary>
internal sealed class HostCatalog
{
    private readonly Dictionary<(Type Type, object? Name), ServiceDescriptor> _winners = [];
    private readonly ConcurrentDictionary<ServiceType, Type> _types = [];
    private readonly Exports _exports;
    private readonly IServiceProviderIsKeyedService _services;

    public HostCatalog(IServiceCollection descriptors, Exports exports, IServiceProviderIsKeyedService services)
    {
        (_exports, _services) = (exports, services);
        foreach (var descriptor in descriptors)
        {
            _winners[(descriptor.ServiceType, descriptor.ServiceKey)] = descriptor;
        }
    }

    public static Type RuntimeType(ServiceType type) => type.Accept(TypeReader.Instance);

    /// <summary>The injector's own services do not count, or the host would be a way round what modules hide.</summary>
    public bool Has(ServiceKey key) => _exports.Find(key) is not { IsEffective: true }
        && (key.Name is null ? _services.IsService(TypeOf(key)) : _services.IsKeyedService(TypeOf(key), key.Name));

    /// <summary>The registration that the host uses for the key. There is none for a collection, or for the provider itself.</summary>
    public ServiceDescriptor? Find(ServiceKey key)
    {
        var type = TypeOf(key);
        return Find(type, key.Name) ?? (type.IsConstructedGenericType ? Find(type.GetGenericTypeDefinition(), key.Name) : null);
    }

    public object? Get(IServiceProvider provider, ServiceKey key) =>
        key.Name is null ? provider.GetService(TypeOf(key)) : ((IKeyedServiceProvider)provider).GetKeyedService(TypeOf(key), key.Name);

    private Type TypeOf(ServiceKey key) => _types.GetOrAdd(key.Type, RuntimeType);

    private ServiceDescriptor? Find(Type type, object? name) =>
        _winners.GetValueOrDefault((type, name)) ?? (name is null ? null : _winners.GetValueOrDefault((type, KeyedService.AnyKey)));

    private sealed class TypeReader : IServiceTypeVisitor<Type>
    {
        public static readonly TypeReader Instance = new();

        public Type Visit<T>()
            where T : notnull => typeof(T);
    }
}
