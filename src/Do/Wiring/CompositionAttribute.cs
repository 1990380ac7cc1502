namespace Do;

/// <summary>
/// Marks a method that registers all of an injector's services. A missing service, duplicate, cycle or captive dependency
/// in it is a compile error.
/// </summary>
[AttributeUsage(AttributeTargets.Method, Inherited = false)]
public sealed class CompositionAttribute : Attribute
{
    /// <summary>Says that other code registers services too, so that none is reported as missing.</summary>
    public bool IsPartial { get; set; }
}
