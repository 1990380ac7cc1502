namespace Do.Generators;

/// <summary>Keeps the first reason why a call cannot be wired, and what to warn of. Readers go on after an obstacle, and their result is thrown away.</summary>
internal sealed class Obstacles(Project project)
{
    public Project Project { get; set; } = project;

    /// <summary>Whether the code has an error of its own, which the compiler reports.</summary>
    public bool IsBroken { get; set; }

    public (DiagnosticDescriptor Rule, string Reason)? First { get; private set; }

    /// <summary>The member of a family that has the obstacle.</summary>
    public (ITypeSymbol Service, ITypeSymbol Implementation)? Culprit { get; set; }

    public bool Any => IsBroken || First is not null;

    public List<(DiagnosticDescriptor Rule, string Message)> Warnings { get; } = [];

    /// <summary>The constructors and members that generated code uses on the call's behalf.</summary>
    public List<ISymbol> Used { get; } = [];

    public void Add(DiagnosticDescriptor rule, string reason) => First ??= (rule, reason);

    /// <summary>Notes an obstacle unless generated code can write the type's name.</summary>
    public void RequireName(ITypeSymbol type)
    {
        // Innermost first, since a generic type is only as accessible as its arguments.
        foreach (var part in type.Parts().Reverse().Where(part => !Project.CanNamePart(part)))
        {
            if (part.TypeKind == TypeKind.TypeParameter)
            {
                Add(Rules.TypeParameter, $"{part.Name} is a type parameter, which is not known at compile time");
            }
            else if (part.TypeKind != TypeKind.Error)
            {
                Add(Rules.Inaccessible, $"generated code cannot refer to {part.Display()}, which must be public or internal");
            }
            else if (part.ContainingAssembly is { } home && !home.IsSameAs(Project.Compilation.Assembly))
            {
                // Only another assembly's signature has the type, so the compiler has nothing to say.
                Add(Rules.Inaccessible, $"it needs {part.Display()}, so add a reference to the assembly {home.Name}");
            }
            else
            {
                IsBroken = true;
            }
        }
    }
}
