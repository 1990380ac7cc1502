using Microsoft.Extensions.DependencyInjection;

namespace Do;

/// <summary>Keeps the host's collection in step with the injector's public keys, until the host is built.</summary>
internal sealed class Exports(HostBridge bridge, IServiceCollection services)
{
    private readonly Dictionary<ServiceKey, Export> _byKey = [];
    private ILookup<Binding, Export> _byTarget = null!;

    /// <summary>The bindings that only <c>InvokeAsync</c> can build.</summary>
    public Binding[] Async { get; private set; } = [];

    private Scope Root => bridge.Injector.Scope;

    public Export? Find(ServiceKey key) => _byKey.GetValueOrDefault(key);

    /// <summary>The keys under which the host would cache the binding's instance: its own, and those of its aliases.</summary>
    public IEnumerable<Export> Of(Binding binding) => binding.Scope == Root
        ? _byTarget[binding]
        : Lookup.FindExact(Root, binding.Key) is { } shadowed && Lookup.FindExact(binding.Scope, binding.Key) == binding ? _byTarget[shadowed] : [];

    public void Update()
    {
        var bindings = Lookup.All(Root, null).Where(binding => binding.Key.Name is not UniqueName && binding.Key.Type != ServiceType<Injector>.Instance).ToList();
        foreach (var gone in _byKey.Keys.Except(bindings.Select(binding => binding.Key)).ToList())
        {
            _byKey.Remove(gone, out var export);
            services.Remove(export!.Descriptor);
        }

        foreach (var binding in bindings)
        {
            // What ConfigureDo may replace has to stay behind a factory, unless its owner has forbidden its disposal outright.
            var constant = Target(binding) is { Definition: ValueDefinition { Value: IDisposable or IAsyncDisposable } value }
                && (!bridge.IsConfigured || value.Options.Ownership == Ownership.Borrowed) ? value.Value : null;
            var old = Find(binding.Key);
            if (old is not null && old.Lifetime == binding.Lifetime && old.Constant == constant)
            {
                continue;
            }

            var export = _byKey[binding.Key] = new(binding.Key, binding.Lifetime, constant);
            if (old is null)
            {
                services.Add(export.Descriptor);
            }
            else if (services.IndexOf(old.Descriptor) is >= 0 and var place)
            {
                services[place] = export.Descriptor;
            }
        }
    }

    /// <summary>Notes how things stand now that the host is built, and neither side can change.</summary>
    public void Settle(HostCatalog catalog)
    {
        var targets = new List<(Binding Target, Export Export)>();
        foreach (var export in _byKey.Values)
        {
            export.IsEffective = catalog.Find(export.Key) == export.Descriptor;
            var target = Lookup.FindExact(Root, export.Key) is { } binding ? Target(binding) : null;
            if (export.Constant is not null && export.Constant != (target?.Definition as ValueDefinition)?.Value)
            {
                throw BridgeErrors.ConstantReplaced(export.Key);
            }

            if (target is not null && export is { IsEffective: true, Constant: null, Lifetime: not Lifetime.Transient })
            {
                targets.Add((target, export));
            }
        }

        _byTarget = targets.ToLookup(pair => pair.Target, pair => pair.Export);
        Async = [.. Lookup.Effective(Root).Where(binding => !binding.Origin.CanBuild)];
    }

    // The binding that makes the instance: aliases are followed, up to the first that is decorated.
    private Binding Target(Binding binding)
    {
        if (AliasDefinition.Follow(binding, Root) is not null)
        {
            while (binding.Definition is AliasDefinition alias)
            {
                binding = Lookup.Find(Root, alias.Viewpoint, alias.Target)!;
            }
        }

        return binding;
    }
}
