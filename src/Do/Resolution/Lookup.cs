namespace Do;

/// <summary>Finds the binding that a key stands for, as seen from a scope and a module.</summary>
internal static class Lookup
{
    public static Binding? Find(Injector from, ServiceKey key) => Find(from.Scope, from.Module, key);

    public static Binding? Find(Scope scope, ModuleInfo? module, ServiceKey key)
    {
        if (module is null)
        {
            return FindExact(scope, key);
        }

        return module.Load?.Find(key)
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

        return null;
    }

    /// <summary>
    /// The visible bindings, of one type or of all, in registration order with parents first. One that overrides a parent's
    /// comes in that one's place.
    /// </summary>
    public static IEnumerable<Binding> All(Scope scope, ModuleInfo? module, ServiceType? type = null) =>
        Effective(scope, type).Where(binding => CanSee(module, binding));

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
                else if (FindExact(scope, binding.Key) is { } nearest && (nearest == binding || nearest.StandsIn) && seen.Add(nearest))
                {
                    yield return nearest;
                }
            }
        }
    }

    public static bool CanSee(ModuleInfo? module, Binding binding) => binding.Key.Name is PrivateName hidden
        ? hidden.Module == module?.Name
        : module is null || binding.Definition.Module is not { } owner || module.Sees(owner.Name);
}
