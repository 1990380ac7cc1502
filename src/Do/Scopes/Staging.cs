using System.Collections.Concurrent;

namespace Do;

/// <summary>
/// What a module has registered while it is still loading. It is added all at once, because <c>Private()</c> comes after the key,
/// and because a module that fails must leave nothing behind. The registry's monitor guards the changes.
/// </summary>
internal class Staging(Scope scope)
{
    private readonly ConcurrentDictionary<ServiceKey, Binding> _byKey = [];

    public Scope Scope { get; } = scope;

    public List<Binding> Bindings { get; } = [];

    public List<DecoratorDefinition> Decorators { get; } = [];

    /// <summary>The module's load into the scope or a parent, if that is in progress.</summary>
    public static Staging? Of(ModuleInfo module, Scope scope) => module.Load is Staging load && scope.IsWithin(load.Scope) ? load : null;

    /// <summary>Where a registration made through the injector goes, if not straight into its scope.</summary>
    public static Staging? Of(Injector injector) => injector.Module?.Load is Staging load && load.Scope == injector.Scope ? load : null;

    public Binding? Find(ServiceKey key) => _byKey.GetValueOrDefault(key);

    public void Add(Binding binding)
    {
        _byKey[binding.Key] = binding;
        Bindings.Add(binding);
        Scope.Registry!.Changed();
    }

    public void Remove(Binding binding)
    {
        _byKey.TryRemove(binding.Key, out _);
        Bindings.Remove(binding);
        Scope.Registry!.Changed();
    }
}
