namespace Do;

/// <summary>One module while it registers.</summary>
internal sealed class ModuleLoad(Scope scope, ModuleInfo module, ModuleLoad? importer, ModuleInfo? replaced) : Staging(scope)
{
    public ModuleInfo Module { get; } = module;

    public ModuleLoad? Importer { get; } = importer;

    public void Run()
    {
        var registry = Scope.EnsureRegistry();
        var isAdded = false;
        Linked.Unlink(Scope);
        Module.Load = this;
        try
        {
            Module.Sources[^1].Register(ScopeView.Of(Scope, Module));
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
                Bindings.ForEach(binding => Invalidation.Retire(Scope, binding));
            }
        }

        if (isAdded && Scope.Tree.Events is { } events)
        {
            Bindings.ForEach(binding => events.Registered(binding.Key, binding.Lifetime));
        }
    }

    private bool Commit(Registry registry)
    {
        UsageErrors.ThrowIfReadOnly(Scope);
        if (replaced is null && Lookup.Module(Scope, Module.Name) is { } loaded)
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

        Module.PrivateKeys = Bindings.Where(IsPrivate).ToDictionary(binding => binding.Key, binding => binding.Key.PrivateTo(Module.Name));
        foreach (var binding in Bindings)
        {
            binding.Definition.Key = Module.Translate(binding.Key);
            if (registry.Find(binding.Key) is { } holder)
            {
                Rivals.Replace(holder, binding);
            }
            else
            {
                registry.Add(binding);
            }
        }

        registry.Modules = [.. registry.Modules.Where(other => other.Name != Module.Name), Module];
        Module.Load = null;
        registry.Changed();
        Decorators.ForEach(decorator => Decoration.Apply(Scope, Lookup.Find(Scope, Module, decorator.Key)!, decorator));
        return true;
    }

    private void Check(Registry registry)
    {
        foreach (var binding in Bindings.Where(binding => !IsPrivate(binding)).ToList())
        {
            if (registry.Find(binding.Key) is { } holder && Stays(holder) && !Rivals.Wins(binding.Definition, holder))
            {
                Rivals.Drop(this, binding);
            }
        }

        foreach (var key in Decorators.Select(decorator => decorator.Key))
        {
            if (Find(key) is null && (Lookup.Find(Scope, Module, key) is not { } target || !Stays(target)))
            {
                throw LookupErrors.NothingTo("decorate", ScopeView.Of(Scope, Module), key);
            }
        }
    }

    private bool Stays(Binding binding) => binding.Definition.Module?.Name != Module.Name;

    private static bool IsPrivate(Binding binding) => binding.Definition.Options.IsPrivate;
}
