using System.ComponentModel;

namespace Do.CompilerServices;

/// <summary>For generated code: records how an assembly closed an open generic, so that a project which references it is warned of a use that was missed.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
[AttributeUsage(AttributeTargets.Assembly, AllowMultiple = true)]
public sealed class OpenGenericAttribute(string verb, string service, string implementation, params string[] seen) : Attribute
{
    /// <summary>The method that was called.</summary>
    public string Verb { get; } = verb;

    /// <summary>The metadata name of the service.</summary>
    public string Service { get; } = service;

    /// <summary>The metadata name of its implementation or decorator.</summary>
    public string Implementation { get; } = implementation;

    /// <summary>The closed types that the generator saw.</summary>
    public IReadOnlyList<string> Seen { get; } = seen;
}
