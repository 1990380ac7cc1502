namespace Do;

/// <summary>An unchanging copy of a scope's registrations, which any number of clones bind from.</summary>
internal sealed class Blueprint
{
    private readonly Dictionary<ServiceKey, (Definition Definition, int Order, bool StandsIn)> _entries = [];

    public Blueprint(Binding[] bindings, ModuleInfo[] modules)
    {
        Modules = modules;
        Keys = Array.ConvertAll(bindings, binding => binding.Key);
        HookedValues = [.. bindings.Where(b => b.Origin is ValueDefinition value && Hooks.Of(value.Value) != HookKinds.None).Select(b => b.Key)];
        foreach (var binding in bindings)
        {
            _entries.Add(binding.Key, (binding.Definition.Copy(), _entries.Count, binding.StandsIn));
        }
    }

    public ServiceKey[] Keys { get; }

    public ServiceKey[] HookedValues { get; }

    public ModuleInfo[] Modules { get; }

    public OpenGeneric[] OpenGenerics { get; init; } = [];

    public bool Contains(ServiceKey key) => _entries.ContainsKey(key);

    public Binding Bind(Scope scope, ServiceKey key)
    {
        var (definition, order, standsIn) = _entries[key];
        var binding = new Binding(scope, definition) { Order = order, StandsIn = standsIn };
        Values.Hold(binding);
        return binding;
    }
}
