using System.Runtime.CompilerServices;

namespace Do;

/// <summary>Loads modules, and lets tests reach into them.</summary>
public static class ModuleExtensions
{
    /// <summary>Loads a module after its imports. One that is loaded already is skipped.</summary>
    /// <exception cref="CircularDependencyException">The imports form a cycle.</exception>
    /// <exception cref="DuplicateServiceException">Another module has the name, or the injector has one of its public keys.</exception>
    public static void Use(this Injector injector, IModule module)
    {
        ArgumentNullException.ThrowIfNull(injector);
        ModuleLoader.Load(injector, module);
    }

    /// <summary>Loads a delegate as a module with the given name and imports.</summary>
    public static void Use(this Injector injector, string name, Action<Injector> register, params IModule[] imports) =>
        injector.Use(new DelegateModule(name, register, imports));

    /// <summary>Loads a delegate as a module. A method names the module; a lambda's is named by its file and line.</summary>
    public static void Use(
        this Injector injector, Action<Injector> register,
        CallerInfo _ = default, [CallerArgumentExpression(nameof(register))] string expression = "",
        [CallerFilePath] string file = "", [CallerLineNumber] int line = 0)
    {
        ArgumentNullException.ThrowIfNull(injector);
        ArgumentNullException.ThrowIfNull(register);
        var loaded = Lookup.Modules(injector.Scope).ToList();
        var name = loaded.Find(module => Array.Exists(module.Sources, source => (source as DelegateModule)?.Action == register))?.Name;
        if (name is null)
        {
            // The user chose no name, so one that two delegates share, such as a loop variable's, is no error.
            var isName = expression.Length > 0 && expression.All(c => char.IsLetterOrDigit(c) || c is '.' or '_');
            var stem = name = isName ? expression : $"{file[(file.LastIndexOfAny(['/', '\\']) + 1)..]}:{line}";
            for (var number = 2; loaded.Exists(module => module.Name == name); number++)
            {
                name = $"{stem} ({number})";
            }
        }

        injector.Use(name, register);
    }

    /// <summary>
    /// Puts a module in the place of the loaded one with the same name. The old one's services and decorators go, and what was
    /// built on them is rebuilt on next use.
    /// </summary>
    /// <exception cref="InjectorException">This injector has loaded no module with that name.</exception>
    public static void ReplaceModule(this Injector injector, IModule replacement)
    {
        ArgumentNullException.ThrowIfNull(injector);
        ArgumentNullException.ThrowIfNull(replacement);
        var scope = injector.Scope;
        var loaded = Array.Find(scope.Registry?.Modules ?? [], module => module.Name == replacement.Name);
        foreach (var layer in scope.Host is null ? [] : Lookup.Effective(scope).SelectMany(binding => binding.Layers()))
        {
            if (layer.Definition.Module?.Name == replacement.Name || layer.Definition.Viewpoint?.Name == replacement.Name)
            {
                scope.Host!.CheckChange(layer.Key, "replaced");
            }
        }

        ModuleLoader.Load(injector, replacement, loaded ?? throw UsageErrors.NoSuchModule(scope, replacement.Name));
    }

    /// <summary>Returns this injector as a loaded module sees it, so that a test can invoke or override a private service.</summary>
    /// <exception cref="InjectorException">No module with that name is loaded.</exception>
    public static Injector InModule(this Injector injector, string name)
    {
        ArgumentNullException.ThrowIfNull(injector);
        ArgumentNullException.ThrowIfNull(name);
        return ScopeView.Of(injector.Scope, Lookup.Module(injector.Scope, name) ?? throw UsageErrors.NoSuchModule(injector.Scope, name));
    }
}
