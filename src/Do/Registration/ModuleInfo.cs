namespace Do;

/// <summary>A loaded module. It does not change once <see cref="Load"/> is null, so clones share it.</summary>
internal sealed class ModuleInfo(string name, IModule[] sources)
{
    public string Name { get; } = name;

    /// <summary>The module, after those that it replaced.</summary>
    public IModule[] Sources { get; } = sources;

    public string[] Imports { get; set; } = [];

    /// <summary>The keys that its private services are filed under, by the keys that its code uses.</summary>
    public Dictionary<ServiceKey, ServiceKey> PrivateKeys { get; set; } = [];

    /// <summary>What it has registered so far, while it is loading.</summary>
    public object? Load { get => Volatile.Read(ref field); set => Volatile.Write(ref field, value); }

    public ServiceKey Translate(ServiceKey key) => PrivateKeys.GetValueOrDefault(key, key);

    public bool Sees(string module) => module == Name || Imports.Contains(module);

    /// <summary>Two instances of one class are the same module, so that each importer can write <c>new DbModule()</c>.</summary>
    public static bool AreSame(IModule left, IModule right) => left is DelegateModule first && right is DelegateModule second
        ? first.Action == second.Action
        : TypeNames.OfInstance(left, qualified: true) == TypeNames.OfInstance(right, qualified: true);
}
