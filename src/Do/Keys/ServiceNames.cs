namespace Do;

/// <summary>Names the keys of one report or message, so that different keys never read the same.</summary>
internal sealed class ServiceNames
{
    private readonly Dictionary<ServiceKey, string> _names = [];
    private readonly Dictionary<string, int> _taken = new(StringComparer.OrdinalIgnoreCase);

    public ServiceNames(IEnumerable<ServiceKey> keys)
    {
        var distinct = keys.Distinct().ToList();
        var namesakes = distinct.Select(key => key.Type).Distinct().ToLookup(type => type.Name);
        foreach (var key in distinct)
        {
            _names[key] = Reserve(namesakes[key.Type.Name].Count() > 1 ? key.Format(key.Type.QualifiedName) : key.ToString());
        }
    }

    public string this[ServiceKey key] => _names[key];

    public string? Find(ServiceKey key) => _names.GetValueOrDefault(key);

    /// <summary>
    /// Returns the name, numbered if it is taken. Case is ignored, because Microsoft's health reports and many JSON readers ignore it.
    /// </summary>
    public string Reserve(string name)
    {
        var candidate = name;
        while (!_taken.TryAdd(candidate, 1))
        {
            candidate = $"{name} ({++_taken[name]})";
        }

        return candidate;
    }
}
