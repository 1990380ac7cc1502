using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace Do;

/// <summary>Keeps the host's collection and the injector's public registrations in step, in both directions, until the host is built.</summary>
internal sealed class Exports(IServiceCollection services)
{
    private readonly Dictionary<ServiceDescriptor, Export> _byDescriptor = [];

    public List<Export> All { get; } = [];

    public Echoes Echoes { get; } = new(services);

    /// <summary>The collection as it is now. The callback of an <c>AddDo</c> may change it.</summary>
    public Catalog Catalog => field = field?.Matches(services) == true ? field : new(services, this);

    /// <summary>The key under which the injector that takes registrations has each export, or null if that is gone.</summary>
    public List<ServiceKey?> Filed { get; } = [];

    /// <summary>The binding that makes the instance: aliases and providers that only forward are followed, up to the first that is decorated.</summary>
    public static Binding Target(Binding binding) => Chain(binding).Last();

    /// <summary>The binding, and each that it leads to on the way to its <see cref="Target"/>.</summary>
    public static IEnumerable<Binding> Chain(Binding binding)
    {
        yield return binding;
        var seen = new HashSet<Binding>();
        while (binding.Definition is { Yield: CompilerServices.Yield.Forwarded, Needs: [var need] } and not DecoratorDefinition && seen.Add(binding)
            && Lookup.Find(binding.Scope, binding.Definition.Viewpoint, need.Key) is { } next && (binding.IsAlias || next.Lifetime == binding.Lifetime))
        {
            yield return binding = next;
        }
    }

    public Export? Of(ServiceDescriptor descriptor) => _byDescriptor.GetValueOrDefault(descriptor);

    /// <summary>Takes from the injector each key that the host has since given to another, and gives back each that it has freed.</summary>
    public void Follow(Catalog catalog, Registry registry, IList<ServiceKey?> filed)
    {
        var moves = All.Where(export => filed[export.Index] is not null).Select(export => (export, Name: NameFor(catalog, export))).ToList();
        lock (registry)
        {
            foreach (var (export, name) in moves.OrderBy(move => move.Name is not ReplacedName))
            {
                if (filed[export.Index] is { } key && !Equals(key.Name, name) && registry.Find(key) is { } binding && registry.Find(new(key.Type, name)) is null)
                {
                    registry.Rename(binding, name);
                    filed[export.Index] = binding.Key;
                }
            }
        }
    }

    /// <summary>Adds to the collection what the injector has gained, and updates or removes the rest.</summary>
    /// <param name="root">The injector.</param>
    /// <param name="mayChange">Whether <c>ConfigureDo</c> may yet replace a value after the collection is fixed.</param>
    public void Publish(Scope root, bool mayChange)
    {
        var catalog = Catalog;
        var byKey = new Dictionary<ServiceKey, Export>();
        foreach (var export in All)
        {
            if (Filed[export.Index] is { } key && root.Registry!.Find(key) is not null)
            {
                byKey[key] = export;
            }
            else if (Filed[export.Index] is not null)
            {
                Filed[export.Index] = null;
                Swap(export.Answer, export.Original is { } original && IsExact(original, export) ? original : null);
                Swap(export.Member, null);
                Swap(export.Inner, null);
            }
        }

        // Following an alias may look into the collection, which is indexed anew after each change. So all are followed first.
        var wanted = Lookup.All(root, null).Where(binding => binding.Key.Type != ServiceType<Injector>.Instance).Select(binding => (binding, binding.Lifetime, ConstantOf(binding, mayChange))).ToList();
        foreach (var (binding, lifetime, constant) in wanted)
        {
            if (!byKey.TryGetValue(binding.Key, out var export))
            {
                export = Add(catalog, binding, lifetime, constant);
            }
            else if (export.Lifetime != lifetime || export.Constant != constant)
            {
                var (answer, member) = (export.Answer, export.Member);
                Describe(export, lifetime, constant);
                Swap(answer, export.Answer);
                Swap(member, export.Member);
            }

            if (export is { Original: { } wrapped, Inner: null } && binding.Origin is DecoratorDefinition)
            {
                services.Add(export.Inner = Hide(wrapped, export));
            }
        }

        Echoes.Update(this);
    }

    // Any other value can still be replaced through the injector once the collection is fixed.
    private static object? ConstantOf(Binding binding, bool mayChange) => Target(binding).Definition switch
    {
        ValueDefinition { Value: IDisposable or IAsyncDisposable } value => !mayChange || value.Options.Ownership == Ownership.Borrowed ? value.Value : null,
        ValueDefinition value when binding.IsValue && !mayChange && (binding.Key.Name is UniqueName || binding.Key.Type == ServiceType<IHostedService>.Instance) => value.Value,
        _ => null,
    };

    private static object? NameFor(Catalog catalog, Export export) =>
        (export.Answer is null ? catalog.Contains(export.Member!) : catalog.Winner(export.Type, export.Key.Name) == export.Answer)
            ? export.Key.Name
            : new ReplacedName(export, export.Key.Name, export.Descriptors.Any(catalog.Contains));

    private static bool IsExact(ServiceDescriptor descriptor, Export export) => descriptor.ServiceType == export.Type && Equals(descriptor.ServiceKey, export.Key.Name);

    // A closed service goes under object, so that it is in no collection of its own type.
    private static ServiceDescriptor Hide(ServiceDescriptor original, Export export)
    {
        var type = original.ServiceType.IsGenericTypeDefinition ? original.ServiceType : typeof(object);
        return Catalog.InstanceOf(original) is { } instance ? new(type, export, instance)
            : Catalog.ImplementationOf(original) is { } implementation ? new(type, export, implementation, original.Lifetime)
            : new(type, export, (provider, _) => original.IsKeyedService ? original.KeyedImplementationFactory!(provider, export.Key.Name) : original.ImplementationFactory!(provider), original.Lifetime);
    }

    private Export Add(Catalog catalog, Binding binding, Lifetime lifetime, object? constant)
    {
        var built = (binding.Definition as WiredDefinition)?.Class ?? (binding.Definition as AliasDefinition)?.Target.Type;
        var export = new Export(All.Count, binding.Key, built) { Original = binding.StandsIn ? catalog.Winner(Catalog.TypeOf(binding.Key.Type), binding.Key.Name) : null };
        All.Add(export);
        Filed.Add(binding.Key);
        Describe(export, lifetime, constant);
        foreach (var descriptor in export.Descriptors)
        {
            if (descriptor == export.Answer && export.Original is { } original && IsExact(original, export))
            {
                Swap(original, descriptor);
            }
            else
            {
                services.Add(descriptor);
            }
        }

        return export;
    }

    private void Describe(Export export, Lifetime lifetime, object? constant)
    {
        export.Describe(lifetime, constant);
        foreach (var descriptor in export.Descriptors)
        {
            _byDescriptor[descriptor] = export;
        }
    }

    private void Swap(ServiceDescriptor? old, ServiceDescriptor? replacement)
    {
        if (old is not null && services.IndexOf(old) is >= 0 and var place)
        {
            services.RemoveAt(place);
            if (replacement is not null)
            {
                services.Insert(place, replacement);
            }
        }
    }
}
