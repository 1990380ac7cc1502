namespace Do;

/// <summary>Answers <see cref="Binding.LifetimeIn"/> for a whole graph, following each alias once and not once per alias above it.</summary>
internal sealed class AliasLifetimes
{
    private readonly Dictionary<(Binding Alias, Scope Scope), Binding?> _ends = [];

    public Lifetime Of(Binding binding, Scope scope)
    {
        if (!binding.IsAlias)
        {
            return binding.Definition.Lifetime;
        }

        var end = Follow(binding, binding.Scope);
        return end is not null && (binding.Inner is not null || Follow(binding, scope) == end) ? end.Definition.Lifetime : Lifetime.Transient;
    }

    private Binding? Follow(Binding? current, Scope scope)
    {
        // An alias has no end while it is being followed, which is also the answer for a loop.
        var passed = new List<Binding>();
        while (current?.Origin is AliasDefinition alias)
        {
            if (!_ends.TryAdd((current, scope), null))
            {
                current = _ends[(current, scope)];
                break;
            }

            passed.Add(current);
            current = Lookup.Find(scope, alias.Viewpoint, alias.Target);
        }

        passed.ForEach(alias => _ends[(alias, scope)] = current);
        return current;
    }
}
