using System.Collections.Concurrent;

namespace Do;

/// <summary>
/// One module while it registers. Its registrations are staged and then added all at once, because <c>Private()</c> comes
/// after the key, and because a module that fails must leave nothing behind. The registry's monitor guards the changes.
/// </summary>
internal sealed class ModuleLoad(Scope scope, ModuleInfo module, ModuleLoad? importer, ModuleInfo? replaced)
{
    private readonly ConcurrentDictionary<ServiceKey, Binding> _byKey = [];
    private readonly List<Binding> _staged = [];

    public Scope Scope { get; } = scope;

    public ModuleInfo Module { get; } = module;

    public ModuleLoad? Importer { get; } = importer;

    public List<DecoratorDefinition> Decorators { get; } = [];

    public Binding? Find(ServiceKey key) => _byKey.GetValueOrDefault(key);

    public void Stage(Binding binding)
    {
        if (!_byKey.TryAdd(binding.Key, binding))
        {
            throw UsageErrors.Duplicate(_byKey[binding.Key].Definition, binding.Definition);
        }

        _staged.Add(binding);
    }

    public void Run()
    {
        var registry = Scope.EnsureRegistry();
        var isAdded = false;
        Module.Load = this;
        try
        {
            Module.Sources[^1].Register(ModuleView.Of(Scope, Module));
            lock (registry)
            {
                isAdded = Commit(registry);
            }
        }
        finally
        {
            Module.Load = null;
            if (!isAdded)
            {
                Scope.Tree.BeginChanges();
                _staged.ForEach(binding => Invalidation.Retire(Scope, binding));
            }
        }

        if (isAdded && Scope.Tree.Events is { } events)
        {
            _staged.ForEach(events.Registered);
        }
    }

    private bool Commit(Registry registry)
    {
        registry.CheckWritable();
        if (replaced is null && ModuleInfo.Find(Scope, Module.Name) is { } loaded)
        {
            // Another thread, or a module loaded just before this one, got there first.
            return Array.Exists(loaded.Sources, source => ModuleInfo.AreSame(source, Module.Sources[^1]))
                ? false
                : throw UsageErrors.ModuleNameTaken(Module.Name, loaded.Sources[^1], Module.Sources[^1]);
        }

        Check(registry);
        if (replaced is not null)
        {
            ModuleRemoval.Remove(Scope, Module.Name);
        }

        Module.PrivateKeys = _staged.Where(IsPrivate).ToDictionary(binding => binding.Key, binding => binding.Key.PrivateTo(Module.Name));
        foreach (var binding in _staged)
        {
            binding.Definition.Key = Module.Translate(binding.Key);
            registry.Add(binding);
        }

        registry.Modules = [.. registry.Modules.Where(other => other.Name != Module.Name), Module];
        Module.Load = null;
        Decorators.ForEach(decorator => Decoration.Apply(Scope, Lookup.Find(Scope, Module, decorator.Key)!, decorator));
        return true;
    }

    private void Check(Registry registry)
    {
        foreach (var binding in _staged.Where(binding => !IsPrivate(binding)))
        {
            if (registry.Find(binding.Key) is { } existing && Stays(existing))
            {
                throw UsageErrors.Duplicate(existing.Origin, binding.Definition);
            }
        }

        foreach (var key in Decorators.Select(decorator => decorator.Key))
        {
            if (Find(key) is null && (Lookup.Find(Scope, Module, key) is not { } target || !Stays(target)))
            {
                throw LookupErrors.NothingTo("decorate", ModuleView.Of(Scope, Module), key);
            }
        }
    }

    private bool Stays(Binding binding) => binding.Definition.Module?.Name != Module.Name;

    private static bool IsPrivate(Binding binding) => binding.Definition.Options.IsPrivate;
}
