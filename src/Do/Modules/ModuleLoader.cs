namespace Do;

/// <summary>Works out which modules a call brings in, and loads them with imports first.</summary>
internal sealed class ModuleLoader
{
    private readonly Scope _scope;
    private readonly ModuleLoad? _importer;
    private readonly List<string> _path = [];
    private readonly Dictionary<string, IModule> _seen = [];
    private readonly List<(IModule Module, string[] Imports)> _plan = [];

    private ModuleLoader(Injector injector)
    {
        _scope = injector.Scope;

        // A module that calls Use while it registers imports that module.
        _importer = (ModuleLoad?)Staging.Of(injector);
        for (var load = _importer; load is not null; load = load.Importer)
        {
            _path.Insert(0, load.Module.Name);
            _seen[load.Module.Name] = load.Module.Sources[^1];
        }
    }

    public static void Load(Injector injector, IModule module, ModuleInfo? replaced = null)
    {
        var loader = new ModuleLoader(injector);
        loader.Plan(module, replaced is not null);
        foreach (var (next, imports) in loader._plan)
        {
            var old = next == module ? replaced : null;
            var info = new ModuleInfo(next.Name, [.. old?.Sources ?? [], next]) { Imports = imports };
            new ModuleLoad(loader._scope, info, loader._importer, old).Run();
        }

        if (loader._importer?.Module is { } importer && !importer.Sees(module.Name))
        {
            importer.Imports = [.. importer.Imports, module.Name];
        }
    }

    // Every clash and import cycle is found here, before anything is registered.
    private void Plan(IModule module, bool isReplacement)
    {
        ArgumentNullException.ThrowIfNull(module);
        var name = module.Name;
        ArgumentException.ThrowIfNullOrEmpty(name, $"{TypeNames.OfInstance(module)}.{nameof(module.Name)}");
        var known = _seen.TryGetValue(name, out var planned) ? [planned] : isReplacement ? null : Lookup.Module(_scope, name)?.Sources;
        if (known is not null)
        {
            if (!Array.Exists(known, source => ModuleInfo.AreSame(source, module)))
            {
                throw UsageErrors.ModuleNameTaken(name, known[^1], module);
            }

            if (_path.IndexOf(name) is >= 0 and var start)
            {
                throw UsageErrors.ImportCycle([.. _path.Skip(start), name]);
            }

            return;
        }

        _seen[name] = module;
        _path.Add(name);
        var imports = module.Imports?.ToArray() ?? [];
        Array.ForEach(imports, import => Plan(import, isReplacement: false));
        _path.RemoveAt(_path.Count - 1);
        _plan.Add((module, [.. imports.Select(import => import.Name).Distinct()]));
    }
}
