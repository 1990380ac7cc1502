namespace Do;

/// <summary>How widely an instance is shared.</summary>
public enum Lifetime
{
    /// <summary>One instance for the injector that registered it.</summary>
    Singleton,

    /// <summary>One instance for each scope.</summary>
    Scoped,

    /// <summary>A new instance for each invocation.</summary>
    Transient,
}
