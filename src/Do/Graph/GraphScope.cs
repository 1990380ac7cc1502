namespace Do;

/// <summary>The root injector or a scope, in an <see cref="InjectorGraph"/>.</summary>
public sealed class GraphScope
{
    internal GraphScope(string name, GraphScope? parent) => (Name, Parent) = (name, parent);

    /// <summary>The name given to <c>CreateScope</c>, or else <c>root</c> or <c>scope</c>. It is numbered if another has it too.</summary>
    public string Name { get; }

    /// <summary>The scope that opened this one, or null for the root.</summary>
    public GraphScope? Parent { get; }

    /// <summary>Returns the name.</summary>
    public override string ToString() => Name;
}
