using Do.CompilerServices;

namespace Do;

/// <summary>Finds the binding that a key stands for, as seen from a scope and a module. What no scope has is the host's.</summary>
internal static class Lookup
{
    public static Binding? Find(Injector from, ServiceKey key) => Find(from.Scope, from.Module, key);

    public static Binding? Find(Scope scope, ModuleInfo? module, ServiceKey key)
    {
        if (module is null)
        {
            return FindExact(scope, key);
        }

        return Staging.Of(module, scope)?.Find(key)
            ?? (FindExact(scope, module.Translate(key)) is { } binding && CanSee(module, binding) ? binding : null);
    }

    /// <summary>The nearest binding filed under this very key, whoever may see it.</summary>
    public static Binding? FindExact(Scope scope, ServiceKey key)
    {
        for (var current = scope; current is not null; current = current.Parent)
        {
            if (current.Registry?.Find(key) is { } binding)
            {
                return binding;
            }
        }

        return scope.Tree.FindHosted(key);
    }

    /// <summary>What the key would stand for if the scope did not have it itself.</summary>
    public static Binding? Inherited(Scope scope, ServiceKey key) => scope.Parent is { } parent ? FindExact(parent, key) : scope.Tree.FindWrapped(key);

    /// <summary>The binding, and then each service of a parent scope or the host that the one before decorates.</summary>
    public static IEnumerable<Binding> WithDecorated(Binding binding) =>
        binding.Origin is DecoratorDefinition && Inherited(binding.Scope, binding.Key) is { } inherited ? WithDecorated(inherited).Prepend(binding) : [binding];

    /// <summary>The binding and all that it decorates, in its own scope and above.</summary>
    public static IEnumerable<Binding> AllLayers(Binding binding) => WithDecorated(binding).SelectMany(part => part.Layers());

    /// <summary>Whether the scope sees an override in the place of a parent's binding, which that does not retire.</summary>
    public static bool IsOverridden(Scope scope, Binding binding) =>
        FindExact(scope, binding.Key) is { StandsIn: true } current && !AllLayers(current).Contains(binding);

    /// <summary>The registration of a parameter's own type, which wins over its meaning as a collection or a factory.</summary>
    public static Binding? Preferred(Scope scope, ModuleInfo? module, in Need need) =>
        need.Preferred is { } type && Find(scope, module, new(type, need.Key.Name)) is { Definition: not HostDefinition { IsImplicit: true } } binding ? binding : null;

    /// <summary>The bindings that a need leads to. A collection that the host has members of leads to the host's too.</summary>
    public static IEnumerable<Binding> Targets(Scope scope, ModuleInfo? module, Need need) =>
        Preferred(scope, module, need) is { } preferred ? [preferred]
        : need.Collector is not { } collector ? Find(scope, module, need.Key) is { } binding ? [binding] : []
        : need.Kind == NeedKind.Members && HostedMembers(scope, collector, toBuild: false) is { } hosted ? [.. All(scope, module, collector.Type), hosted]
        : All(scope, module, collector.Type);

    /// <summary>The host's collection, if a parameter of the type takes members from it.</summary>
    public static Binding? HostedMembers(Scope scope, Collector collector, bool toBuild = true) =>
        scope.Tree.Host?.HasMembers(collector.Type, toBuild ? scope.Tree : null) == true ? scope.Tree.FindWrapped(new(collector.Enumerable, null)) : null;

    /// <summary>What the binding's providers declare or were seen to invoke, as it stands now for the scope that they invoke from.</summary>
    public static IEnumerable<Binding> UsedBy(Binding binding, Scope home) => binding.Layers().Reverse().SelectMany(layer => (IEnumerable<Binding?>)
    [
        layer.Definition is DecoratorDefinition { Inner: null } ? Inherited(layer.Scope, layer.Key) : null,
        .. layer.Definition.KnownNeeds.SelectMany(need => Targets(home, layer.Definition.Viewpoint, need)),
        .. layer.Uses.ToArray<Binding>().Select(used => FindExact(home, used.Key)),
    ]).OfType<Binding>().Distinct();

    /// <summary>
    /// The injector's visible bindings, of one type or of all, in registration order with parents first. One that overrides a
    /// parent's comes in that one's place. A keyed service of the host joins no collection by being overridden or decorated.
    /// </summary>
    public static IEnumerable<Binding> All(Scope scope, ModuleInfo? module, ServiceType? type = null) =>
        Effective(scope, type).Where(binding => CanSee(module, binding) && (type is null || binding.Key.GivenName is null || !Original(binding).IsHosted));

    /// <summary>The registration that a scope's override or decorator stands in for, or else the binding itself.</summary>
    public static Binding Original(Binding binding) => binding.StandsIn && Inherited(binding.Scope, binding.Key) is { } inherited ? Original(inherited) : binding;

    /// <summary>Like <see cref="All"/>, but with what modules hide.</summary>
    public static IEnumerable<Binding> Effective(Scope scope, ServiceType? type = null)
    {
        var seen = scope.Parent is null ? null : new HashSet<Binding>();
        foreach (var level in scope.FromRoot())
        {
            foreach (var binding in level.Registry?.All is not { } listing ? [] : type is null ? listing.Bindings : listing.ByType[type])
            {
                if (seen is null)
                {
                    yield return binding;
                }
                else if (FindExact(scope, binding.Key) is { IsHosted: false } nearest && (nearest.Scope == level || nearest.StandsIn) && seen.Add(nearest))
                {
                    // It need not be the listed one, which may have been overridden or restored since.
                    yield return nearest;
                }
            }
        }
    }

    public static bool CanSee(ModuleInfo? module, Binding binding) => binding.Key.Name is PrivateName hidden
        ? hidden.Module == module?.Name
        : module is null || binding.Definition.Module is not { } owner || module.Sees(owner.Name);

    /// <summary>The modules that the scope and its parents have loaded.</summary>
    public static IEnumerable<ModuleInfo> Modules(Scope scope) => scope.FromRoot().SelectMany(level => level.Registry?.Modules ?? []);

    public static ModuleInfo? Module(Scope scope, string name) => Modules(scope).FirstOrDefault(module => module.Name == name);
}
