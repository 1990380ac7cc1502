using System.ComponentModel;

namespace Do.CompilerServices;

/// <summary>For generated code: what a provider is known to return.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public enum Yield
{
    /// <summary>Anything.</summary>
    Unknown,

    /// <summary>A new object, always of the same type.</summary>
    New,

    /// <summary>The one service that it invokes.</summary>
    Forwarded,
}

/// <summary>What generated code says of its call sites.</summary>
internal interface IDeclarations
{
    Need[] Needs(int site);

    Yield Yields(int site);

    object? Construct(int site, Injector injector, object?[] awaited);
}
