using Microsoft.Extensions.DependencyInjection;

namespace Do;

/// <summary>The host as an injector sees it.</summary>
/// <param name="catalog">Gives the host's registrations.</param>
/// <param name="registry">The injector's own.</param>
/// <param name="filed">The key under which the injector has each export.</param>
/// <param name="bridge">The built host, or null while its services are still being registered.</param>
internal sealed class HostView(Func<Catalog> catalog, Registry registry, IList<ServiceKey?> filed, HostBridge? bridge) : HostServices
{
    private static readonly Type[] _builtIn = [typeof(IServiceProvider), typeof(IServiceScopeFactory), typeof(IServiceProviderIsService), typeof(IServiceProviderIsKeyedService)];

    private Catalog? _followed;

    public override bool IsFixed => bridge is not null;

    // A clone shares the view, but not the keys.
    public override void CatchUp(ScopeTree tree)
    {
        if (tree.Registry == registry && catalog() is var known && known != _followed)
        {
            (_followed = known).Exports.Follow(known, registry, filed);
        }
    }

    // To the host, a Unique() member answers for its type too.
    public override Lifetime? LifetimeSoFar(Injector from, ServiceKey key) => IsFixed ? null
        : Lookup.Find(from, key) is { } found ? Aliases.Follow(found, from.Scope)?.Lifetime
        : key is { Name: null, Type.HasUniqueKeys: true } ? Lookup.All(from.Scope, null, key.Type).LastOrDefault(member => member.Key.Name is UniqueName)?.Lifetime
        : null;

    public override HostDefinition? Find(ServiceKey key, bool isWrapped)
    {
        var (known, type) = (catalog(), Catalog.TypeOf(key.Type));
        var winner = key.Name is PrivateName or UniqueName or ReplacedName ? null : known.Winner(type, key.Name);
        if (((key.Name as ReplacedName)?.Export as Export ?? (winner is null ? null : known.Exports.Of(winner))) is { } export)
        {
            // The injector's own services do not count, or the host would be a way round what modules hide.
            return !isWrapped || export.Original is not { } original ? null
                : new Hosted(bridge, key, original, original.ServiceType.IsGenericTypeDefinition ? type : typeof(object), export);
        }

        if (winner is not null && !known.Exports.Echoes.Owns(winner))
        {
            var replaced = known.Exports.All.FindLast(other => other.Key == key && other.Index < filed.Count && filed[other.Index] is not null);
            return new Hosted(bridge, key, winner, type, key.Name)
            {
                Replaced = replaced is null ? null : filed[replaced.Index],
                IsBehindMember = key.Name is null && known.Last(type) is { } last && known.Exports.Of(last) is not null,
            };
        }

        if (key.Name is not (PrivateName or UniqueName) && type.IsConstructedGenericType && type.GetGenericTypeDefinition() == typeof(IEnumerable<>))
        {
            var isScoped = known.Members(type.GenericTypeArguments[0], key.Name).Exists(member => member.Lifetime == ServiceLifetime.Scoped);
            return new Hosted(bridge, key, isScoped ? Lifetime.Scoped : Lifetime.Transient, type) { IsImplicit = true, Element = type.GenericTypeArguments[0] };
        }

        return key.Name is null && _builtIn.Contains(type) ? new Hosted(bridge, key, type == typeof(IServiceProvider) ? Lifetime.Transient : Lifetime.Singleton, type) : null;
    }

    public override IEnumerable<object?> NamesOf(ServiceType type) => catalog().NamesOf(Catalog.TypeOf(type));

    // Only the last member can be put on the host's disposal list by itself, so one that may be disposable gets there with the whole collection.
    public override bool HasMembers(ServiceType type, ScopeTree? builder)
    {
        var known = catalog();
        var members = known.Members(Catalog.TypeOf(type), null).ConvertAll(known.Exports.Of);
        if (members.Contains(null) || bridge?.IsAttached != true || builder != bridge.Injector.Scope.Tree)
        {
            return members.Contains(null);
        }

        var bindings = members.ConvertAll(member => bridge.BindingOf(member!));
        return bindings.TrueForAll(binding => binding?.Origin.CanBuild == true) && bindings.Index().Any(pair => pair.Item is { IsValue: false } binding
            && binding.Lifetime != Lifetime.Transient && !(binding.IsFresh && (binding.Hooks & HookKinds.AnyDispose) == 0) && !bridge.IsAddressable(members[pair.Index]!));
    }

    public override List<object?> Merge(ServiceType type, IEnumerable<object?> hosted, IEnumerable<Binding> own)
    {
        var known = catalog();
        var (left, answer) = (own.ToList(), known.Winner(Catalog.TypeOf(type), null));
        var exports = known.Exports.All.Where(export => export.Key.Type == type && export.Index < filed.Count && filed[export.Index] is not null)
            .ToDictionary(export => filed[export.Index]!.Value);
        var items = new List<(int Place, object? Item)>();
        foreach (var (descriptor, item) in known.Align(Catalog.TypeOf(type), null, hosted))
        {
            if (descriptor is null || known.Exports.Of(descriptor) is not { } export)
            {
                var fake = descriptor == answer ? left.Find(binding => binding is { StandsIn: true, Key.Name: null } && !exports.ContainsKey(binding.Key)) : null;
                items.Add((known.PlaceOf(descriptor), fake is not null && left.Remove(fake) ? fake : item));
            }
            else if (left.Find(binding => binding.Key == filed[export.Index]) is { } binding && left.Remove(binding))
            {
                // Invoking a shared member again records the dependency, and finds what a scope or a clone has in its place.
                items.Add((known.PlaceOf(descriptor), binding.Lifetime == Lifetime.Transient && binding == bridge!.BindingOf(export) ? item : binding));
            }
        }

        items.AddRange(left.Select(binding => (known.PlaceOf(exports.GetValueOrDefault(binding.Key)?.Answer), (object?)binding)));
        return [.. items.OrderBy(item => item.Place).Select(item => item.Item)];
    }

    public override bool Made(object instance, Scope scope) => bridge?.IsAttached == true && bridge.Made(instance, scope);

    public override Binding? Replaced(Binding hosted) => Replacements.Find(hosted);
}
