using Microsoft.Extensions.DependencyInjection;

namespace Do;

/// <summary>A service collection at one moment, indexed to tell what a provider would do with it. It builds nothing.</summary>
internal sealed class Catalog
{
    private readonly ServiceDescriptor[] _seen;
    private readonly Dictionary<ServiceDescriptor, int> _places = [];
    private readonly Dictionary<Type, ServiceDescriptor> _last = [];
    private readonly ILookup<(Type Type, object? Name), ServiceDescriptor> _byKey;

    public Catalog(IServiceCollection services, Exports exports)
    {
        (_seen, Exports) = ([.. services], exports);
        var (listed, isEcho) = (new List<ServiceDescriptor>(), false);
        foreach (var descriptor in services)
        {
            isEcho ^= Echoes.IsMark(descriptor);
            if (!descriptor.IsKeyedService)
            {
                _last[descriptor.ServiceType] = descriptor;
            }

            if (!isEcho)
            {
                _places[descriptor] = listed.Count;
                listed.Add(descriptor);
            }
        }

        _byKey = listed.ToLookup(descriptor => (descriptor.ServiceType, descriptor.ServiceKey));
    }

    public Exports Exports { get; }

    public static Type TypeOf(ServiceType type) => type.Accept(TypeReader.Instance);

    public static object? InstanceOf(ServiceDescriptor descriptor) => descriptor.IsKeyedService ? descriptor.KeyedImplementationInstance : descriptor.ImplementationInstance;

    public static Type? ImplementationOf(ServiceDescriptor descriptor) => descriptor.IsKeyedService ? descriptor.KeyedImplementationType : descriptor.ImplementationType;

    /// <summary>Whether the collection is still as it was. Each lookup inside an <c>AddDo</c> asks, and <c>SequenceEqual</c> is several times slower.</summary>
    public bool Matches(IServiceCollection services)
    {
        var same = services.Count == _seen.Length;
        for (var i = 0; same && i < _seen.Length; i++)
        {
            same = services[i] == _seen[i];
        }

        return same;
    }

    public bool Contains(ServiceDescriptor descriptor) => _places.ContainsKey(descriptor);

    public int PlaceOf(ServiceDescriptor? descriptor) => descriptor is null ? int.MaxValue : _places.GetValueOrDefault(descriptor, int.MaxValue);

    /// <summary>The descriptor that the provider takes for the closed type without a key.</summary>
    public ServiceDescriptor? Last(Type type) => _last.GetValueOrDefault(type);

    /// <summary>The descriptor that stands for the key. The injector's <c>Unique()</c> members never do.</summary>
    public ServiceDescriptor? Winner(Type type, object? name) =>
        Find(type, name) ?? (type.IsConstructedGenericType ? Find(type.GetGenericTypeDefinition(), name) : null);

    /// <summary>The descriptors of a collection, in order. An open generic among them may turn out not to fit.</summary>
    public List<ServiceDescriptor> Members(Type type, object? name) =>
        [.. _byKey[(type, name)].Concat(type.IsConstructedGenericType ? _byKey[(type.GetGenericTypeDefinition(), name)] : []).OrderBy(PlaceOf)];

    /// <summary>Pairs the items of a collection that the provider has made with their descriptors.</summary>
    public IEnumerable<(ServiceDescriptor? Descriptor, object? Item)> Align(Type type, object? name, IEnumerable<object?> items)
    {
        var members = new Queue<ServiceDescriptor>(Members(type, name));
        foreach (var item in items)
        {
            var made = item?.GetType() is { IsConstructedGenericType: true } closed ? closed.GetGenericTypeDefinition() : null;
            ServiceDescriptor? member;
            while (members.TryDequeue(out member) && member.ServiceType.IsGenericTypeDefinition && made != ImplementationOf(member))
            {
            }

            yield return (member, item);
        }
    }

    /// <summary>The names under which the host has the type of its own.</summary>
    public IEnumerable<object?> NamesOf(Type type) =>
        _byKey.Where(group => group.Key.Type == type && Exports.Of(group.Last()) is null && group.Key.Name is not Export).Select(group => group.Key.Name);

    /// <summary>Whether the application has given the host anything to build that may be disposable.</summary>
    public bool HasOwnDisposables() => Own().Any(descriptor => ImplementationOf(descriptor) is not { } type || IsDisposable(type));

    private static bool IsDisposable(Type type) => type.IsAssignableTo(typeof(IDisposable)) || type.IsAssignableTo(typeof(IAsyncDisposable));

    // What the host builds for the application, also inside the injector's decorators. The platform's own services use none of the injector's.
    private IEnumerable<ServiceDescriptor> Own() => _places.Keys.Select(descriptor => (descriptor.ServiceKey as Export)?.Original ?? descriptor)
        .Where(descriptor => Exports.Of(descriptor) is null && InstanceOf(descriptor) is null && (ImplementationOf(descriptor) is { } type
            ? !IsPlatform(type)
            : !IsPlatform(descriptor.ServiceType) || !IsPlatform((descriptor.IsKeyedService ? descriptor.KeyedImplementationFactory!.Target : descriptor.ImplementationFactory!.Target)?.GetType())));

    private static bool IsPlatform(Type? type) =>
        type is null or { Namespace: "Do" } || type.Namespace?.Split('.') is ["System", ..] or ["Microsoft", "Extensions" or "AspNetCore", ..];

    private ServiceDescriptor? Find(Type type, object? name) =>
        _byKey[(type, name)].LastOrDefault(descriptor => Exports.Of(descriptor)?.Member != descriptor) ?? (name is null ? null : _byKey[(type, KeyedService.AnyKey)].LastOrDefault());

    private sealed class TypeReader : IServiceTypeVisitor<Type>
    {
        public static readonly TypeReader Instance = new();

        public Type Visit<T>()
            where T : notnull => typeof(T);
    }
}
