namespace Do.Generators;

/// <summary>Finds the implementations that a <c>ProvideAll</c> registers, and warns of those that it skips.</summary>
internal static class ConventionReader
{
    public static List<Member> Read(Obstacles obstacles, ITypeSymbol service, ITypeSymbol? from, CancellationToken token)
    {
        var project = obstacles.Project;
        if ((from is null ? project.Compilation.Assembly : (from.OriginalDefinition as INamedTypeSymbol)?.ContainingAssembly) is not { } assembly || from?.OriginalDefinition.TypeKind == TypeKind.Error)
        {
            obstacles.IsBroken |= from!.OriginalDefinition.TypeKind == TypeKind.Error;
            obstacles.Add(Rules.Types, $"{from.Display()} does not tell which assembly to search, so name a class in it");
            return [];
        }

        var isOpen = FamilyReader.IsUnbound(service);
        var types = TypesIn(assembly.GlobalNamespace).ToList();
        var found = from type in types
                    where type.IsConcrete()
                    from supertype in type.Supertypes()
                    where isOpen ? supertype.OriginalDefinition.IsSameAs(service.OriginalDefinition) : supertype.IsSameAs(service)
                    where !Wraps(type, supertype)
                    select (Type: type, Service: supertype);

        var (members, warnings) = (new List<Member>(), obstacles.Warnings.Count);
        foreach (var (type, closed) in found.OrderBy(pair => pair.Type.FullName(), StringComparer.Ordinal).ThenBy(pair => pair.Service.Code(), StringComparer.Ordinal))
        {
            token.ThrowIfCancellationRequested();
            if (type.IsGenericType)
            {
                SkipGeneric(obstacles, type, closed, types);
            }
            else if (closed.Parts().Any(part => part.TypeKind == TypeKind.Error))
            {
                // Another generator may yet write the type, and the analyzer then reports the member.
                continue;
            }
            else if (WhatIsHidden(obstacles, type, closed) is { } hidden)
            {
                obstacles.Warnings.Add((Rules.Skipped, $"{type.Display()} is skipped, because generated code cannot refer to {hidden}. Make that public, or internal to this project."));
            }
            else if (FamilyReader.MemberOf(obstacles, closed, type, isDecorator: false) is { } member)
            {
                members.Add(member);
            }
        }

        if (members.Count == 0 && warnings == obstacles.Warnings.Count)
        {
            obstacles.Warnings.Add((Rules.NoMatch, $"{assembly.Name} has no implementation of {service.Display()}, so nothing is registered. To search another assembly, pass one of its types as 'from'."));
        }

        var byService = members.ToLookup(member => member.Key.Type);
        return members.ConvertAll(member => member with { IsOnly = byService[member.Key.Type].Count() == 1 });
    }

    // What the compiler makes of iterators and lambdas has no name.
    private static IEnumerable<INamedTypeSymbol> TypesIn(INamespaceOrTypeSymbol container) => container is INamespaceSymbol space
        ? space.GetMembers().SelectMany(TypesIn)
        : container.CanBeReferencedByName ? container.GetTypeMembers().SelectMany(TypesIn).Prepend((INamedTypeSymbol)container) : [];

    // A class that cannot be built without the service that it implements is a decorator.
    private static bool Wraps(INamedTypeSymbol type, ITypeSymbol service) =>
        type.InstanceConstructors.Where(constructor => constructor.DeclaredAccessibility is not (Accessibility.Private or Accessibility.Protected)).ToList() is { Count: > 0 } constructors
        && constructors.TrueForAll(constructor => constructor.Parameters.Any(parameter => parameter.Type.IsSameAs(service) && !InputReader.IsNamed(parameter)));

    private static string? WhatIsHidden(Obstacles obstacles, INamedTypeSymbol type, ITypeSymbol service) =>
        !obstacles.Project.CanName(type) ? "it"
        : !obstacles.Project.CanName(service) ? service.Display()
        : HiddenMembers.Reveal(obstacles, type, new(), (whole, _) => Constructors.Candidates(obstacles.Project, (INamedTypeSymbol)whole).Count) == 0 ? "its constructor"
        : null;

    // A generic class that the project names, or that others derive from, has been seen to.
    private static void SkipGeneric(Obstacles obstacles, INamedTypeSymbol type, INamedTypeSymbol service, List<INamedTypeSymbol> types)
    {
        if (!types.Exists(other => type.IsSameAs(other.BaseType?.OriginalDefinition)) && !obstacles.Project.Survey.Ask(uses => uses.Source.Named(type.Name).Any()))
        {
            obstacles.Warnings.Add((Rules.Skipped,
                $"{type.Display()} is skipped, because it is generic. Register each closed type of it"
                + (Terms.Of(service).IsOpen ? $", or all with Provide(typeof({OpenReader.Unbound(service.OriginalDefinition)}), typeof({OpenReader.Unbound(type)}))." : ".")));
        }
    }
}
