namespace Do;

/// <summary>Picks the constructor to wire, or marks a field or property that is to be set to a service.</summary>
[AttributeUsage(AttributeTargets.Constructor | AttributeTargets.Property | AttributeTargets.Field)]
public sealed class InjectAttribute : Attribute;
