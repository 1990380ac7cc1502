namespace Do;

/// <summary>A loaded module, in an <see cref="InjectorGraph"/>.</summary>
public sealed class GraphModule
{
    internal GraphModule(string name, GraphScope scope, IReadOnlyList<string> imports) => (Name, Scope, Imports) = (name, scope, imports);

    /// <summary>The module's name.</summary>
    public string Name { get; }

    /// <summary>The scope that loaded it.</summary>
    public GraphScope Scope { get; }

    /// <summary>The names of the modules that it imports.</summary>
    public IReadOnlyList<string> Imports { get; }

    /// <summary>Returns the name.</summary>
    public override string ToString() => Name;
}
