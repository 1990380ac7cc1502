namespace Do.Generators;

/// <summary>Chooses the constructor to call.</summary>
internal static class Constructors
{
    public static IMethodSymbol? Choose(Obstacles obstacles, ITypeSymbol type)
    {
        if (!type.IsConcrete())
        {
            var what = type.TypeKind == TypeKind.Interface ? "an interface" : type.IsAbstract ? "abstract" : "not a class or struct with a constructor";
            obstacles.Add(Rules.Abstract, $"{type.Display()} is {what}, so name a class that can be built");
            return null;
        }

        var candidates = Candidates(obstacles.Project, (INamedTypeSymbol)type);
        if (candidates.Count == 0)
        {
            obstacles.Add(Rules.Inaccessible, $"{type.Display()} has no public or internal constructor, so mark the one to call with [Inject]");
        }
        else if (candidates.Count > 1)
        {
            obstacles.Add(Rules.Ambiguous, candidates[0].IsMarkedInject()
                ? $"{type.Display()} has {candidates.Count} constructors marked [Inject], so keep the attribute on one"
                : $"{type.Display()} has {candidates.Count} constructors, so mark one with [Inject]");
        }
        else if (IsForbidden(candidates[0]))
        {
            obstacles.Add(Rules.Inaccessible, $"the constructor of {type.Display()} that is marked [Inject] is obsolete");
        }

        return candidates.Count == 1 ? candidates[0] : null;
    }

    /// <summary>The constructors with the best claim.</summary>
    public static List<IMethodSymbol> Candidates(Project project, INamedTypeSymbol type)
    {
        // Every struct has a parameterless constructor, which nobody means if there is another.
        var declared = type.InstanceConstructors.Where(c => !(c.IsImplicitlyDeclared && type.IsValueType && type.InstanceConstructors.Length > 1)).ToList();
        var callable = declared.FindAll(constructor => CanCall(project, constructor));
        List<IMethodSymbol>[] claims =
        [
            declared.FindAll(Symbols.IsMarkedInject),
            callable.FindAll(constructor => constructor.GetAttributes().Any(attribute => attribute.IsMicrosofts("ActivatorUtilitiesConstructorAttribute"))),
            callable.FindAll(constructor => constructor.DeclaredAccessibility == Accessibility.Public),
        ];
        return Array.Find(claims, claim => claim.Count > 0) ?? callable;
    }

    public static bool CanCall(Project project, IMethodSymbol constructor) =>
        project.Compilation.IsSymbolAccessibleWithin(constructor, project.Compilation.Assembly) && !IsForbidden(constructor);

    // The compiler marks the constructors of a type with required members as obsolete, to keep older compilers off them.
    private static bool IsForbidden(IMethodSymbol constructor) =>
        constructor.IsForbidden() && !constructor.GetAttributes().Any(attribute => attribute.AttributeClass?.Name == "CompilerFeatureRequiredAttribute");
}
