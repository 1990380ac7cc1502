namespace Do;

/// <summary>Has a wired parameter or member take the service with this name.</summary>
/// <param name="name">A string, enum or number.</param>
[AttributeUsage(AttributeTargets.Parameter | AttributeTargets.Property | AttributeTargets.Field)]
public sealed class NamedAttribute(object name) : Attribute
{
    /// <summary>The name of the service.</summary>
    public object Name { get; } = name;
}
