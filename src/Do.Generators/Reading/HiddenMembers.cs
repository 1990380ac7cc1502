namespace Do.Generators;

/// <summary>
/// The compiler does not import the private and internal members of other assemblies. Where one of them may be marked
/// <c>[Inject]</c>, the type is read in a twin of the compilation that imports everything.
/// </summary>
internal static class HiddenMembers
{
    public static T Reveal<T>(Obstacles obstacles, ITypeSymbol type, Request request, Func<ITypeSymbol, Request, T> read)
    {
        var project = obstacles.Project;
        var foreign = type.WithBases().Where(level => level.DeclaringSyntaxReferences.IsEmpty && level.SpecialType == SpecialType.None && level.ContainingAssembly is not null).ToList();
        if (foreign.Find(level => IsStripped(level.ContainingAssembly)) is { } stripped)
        {
            obstacles.Warnings.Add((Rules.ReferenceAssembly,
                $"{stripped.Display()} is read from a reference assembly, which leaves out any private or internal member that is marked [Inject]. "
                + $"Compile against {stripped.ContainingAssembly.Name} itself, or suppress this if it has no such member."));
        }

        if (!foreign.Exists(level => LibraryIndex.Of(project.Compilation, level.ContainingAssembly)?.UsesInject == true))
        {
            return read(type, request);
        }

        var twin = project.Survey.Twin;
        ITypeSymbol? Same(ITypeSymbol? other) => other is null ? null : Translate(twin.Compilation, other);
        if (Same(type) is not { } whole)
        {
            return read(type, request);
        }

        obstacles.Project = new(twin);
        var result = read(whole, request with
        {
            Arguments = [.. request.Arguments.Select(argument => argument with { Type = Same(argument.Type) ?? (argument.Type is null ? null : twin.Compilation.ObjectType) })],
            Inner = Same(request.Inner),
            NameType = Same(request.NameType),
        });
        obstacles.Project = project;
        return result;
    }

    private static bool IsStripped(IAssemblySymbol assembly) =>
        assembly.Modules.Any(module => module.ReferencedAssemblies.Any(reference => reference.Name == "Do"))
        && assembly.GetAttributes().Any(attribute => attribute.AttributeClass?.Name == "ReferenceAssemblyAttribute");

    private static ITypeSymbol? Translate(Compilation twin, ITypeSymbol type)
    {
        ITypeSymbol? same = null;
        if (type is IArrayTypeSymbol array && Translate(twin, array.ElementType) is { } element)
        {
            same = twin.CreateArrayTypeSymbol(element, array.Rank, element.NullableAnnotation);
        }
        else if (type is INamedTypeSymbol named && Definition(twin, named) is { } definition
            && named.AllTypeArguments().Select(argument => Translate(twin, argument)).ToList() is var arguments && !arguments.Contains(null))
        {
            same = definition.Close([.. arguments!]);
        }

        return (type is IDynamicTypeSymbol ? twin.DynamicType : same)?.WithNullableAnnotation(type.NullableAnnotation);
    }

    private static INamedTypeSymbol? Definition(Compilation twin, INamedTypeSymbol type) => twin.SourceModule.ReferencedAssemblySymbols.Prepend(twin.Assembly)
        .FirstOrDefault(assembly => assembly.Identity.Equals(type.ContainingAssembly?.Identity))?.GetTypeByMetadataName(type.FullName());
}
