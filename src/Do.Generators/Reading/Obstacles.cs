namespace Do.Generators;

/// <summary>Keeps the first reason why a call cannot be wired. Readers go on after one, and their result is thrown away.</summary>
internal sealed class Obstacles(Project project)
{
    public Project Project { get; } = project;

    /// <summary>Whether the code has an error of its own, which the compiler reports.</summary>
    public bool IsBroken { get; private set; }

    public (DiagnosticDescriptor Rule, string Reason)? First { get; private set; }

    public bool Any => IsBroken || First is not null;

    public void Add(DiagnosticDescriptor rule, string reason) => First ??= (rule, reason);

    /// <summary>Notes an obstacle unless generated code can write the type's name.</summary>
    public void RequireName(ITypeSymbol type)
    {
        // Innermost first, since a generic type is only as accessible as its arguments.
        foreach (var part in type.Parts().Reverse().Where(part => !Project.CanNamePart(part)))
        {
            if (part.TypeKind == TypeKind.Error)
            {
                IsBroken = true;
            }
            else if (part.TypeKind == TypeKind.TypeParameter)
            {
                Add(Rules.TypeParameter, $"{part.Name} is a type parameter, which is not known at compile time");
            }
            else
            {
                Add(Rules.Inaccessible, $"generated code cannot refer to {part.Display()}, which must be public or internal");
            }
        }
    }
}
