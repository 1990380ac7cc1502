namespace Do;

/// <summary>A module made from a delegate.</summary>
public sealed class DelegateModule : IModule
{
    /// <summary>Creates a module with the given name, registrations and imports.</summary>
    public DelegateModule(string name, Action<Injector> register, params IModule[] imports)
    {
        ArgumentException.ThrowIfNullOrEmpty(name);
        ArgumentNullException.ThrowIfNull(register);
        ArgumentNullException.ThrowIfNull(imports);
        (Name, Action, Imports) = (name, register, [.. imports]);
    }

    /// <inheritdoc/>
    public string Name { get; }

    /// <inheritdoc/>
    public IEnumerable<IModule> Imports { get; }

    internal Action<Injector> Action { get; }

    /// <inheritdoc/>
    public void Register(Injector injector) => Action(injector);
}
