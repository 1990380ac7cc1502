namespace Do.Generators;

/// <summary>A service's key, as text.</summary>
/// <param name="Type">The type as generated code writes it.</param>
/// <param name="Argument">The <c>NamedKey</c> as generated code writes it: empty if unnamed, null if it cannot be written.</param>
/// <param name="Name">Equal for equal names: empty if unnamed, null if only known at run time.</param>
/// <param name="Display">The key as messages show it.</param>
internal sealed record ServiceKey(string Type, string? Argument, string? Name, string Display)
{
    /// <summary>Equal for equal keys, or null if the name is only known at run time.</summary>
    public string? Identity => Name is null ? null : $"{Type} {Name}";

    /// <summary>Whether a key that is only known at run time may turn out to have no name.</summary>
    public bool MayBeUnnamed { get; init; }
}
