namespace Do;

/// <summary>Follows aliases. An instance remembers where long chains end, for one state of the registrations, so that the work stays linear.</summary>
internal sealed class Aliases(long version)
{
    private const int ShortChain = 4;

    private readonly long _version = version;

    // Guarded by its own monitor.
    private readonly Dictionary<Binding, Binding?> _ends = [];

    /// <summary>The service at the end of the aliases. It is null if that is missing, or if they form a loop.</summary>
    public static Binding? Follow(Binding binding, Scope scope)
    {
        Binding? current = binding;
        for (var hops = 0; current?.Origin is AliasDefinition alias; hops++)
        {
            if (hops == ShortChain)
            {
                return Of(scope).FollowLong(current, scope);
            }

            current = Lookup.Find(scope, alias.Viewpoint, alias.Target);
        }

        return current;
    }

    /// <summary>The lifetime of an alias, decorated or not, when it is invoked from the scope.</summary>
    public static Lifetime LifetimeOf(Binding binding, Scope scope)
    {
        var target = Follow(binding, binding.Scope);

        // Where the scope has replaced the target, the alias passes each call on, so that both keys still agree.
        var isReplaced = scope != binding.Scope && binding.Inner is null && Follow(binding, scope) != target;
        return isReplaced ? Lifetime.Transient : target?.Definition.Lifetime ?? ((AliasDefinition)binding.Origin).AddedAs ?? Lifetime.Transient;
    }

    private static Aliases Of(Scope scope)
    {
        var registries = scope.FromRoot().Select(level => level.Registry).OfType<Registry>().ToList();
        var version = registries.Sum(registry => 1L + registry.Version);
        return registries[^1].Aliases is { } known && known._version == version ? known : registries[^1].Aliases = new(version);
    }

    private Binding? FollowLong(Binding? current, Scope scope)
    {
        // Looking up may take a registry's monitor, so this one is not held meanwhile.
        var passed = new HashSet<Binding>();
        while (current?.Origin is AliasDefinition alias && !TryEnd(ref current))
        {
            current = passed.Add(current!) ? Lookup.Find(scope, alias.Viewpoint, alias.Target) : null;
        }

        lock (_ends)
        {
            foreach (var alias in passed)
            {
                _ends[alias] = current;
            }
        }

        return current;
    }

    private bool TryEnd(ref Binding? current)
    {
        lock (_ends)
        {
            var isKnown = _ends.TryGetValue(current!, out var end);
            current = isKnown ? end : current;
            return isKnown;
        }
    }
}
