namespace Do.Generators;

/// <summary>Recognizes Do's types, and writes the names of others.</summary>
internal static class Symbols
{
    private static readonly SymbolDisplayFormat _code =
        SymbolDisplayFormat.FullyQualifiedFormat.AddMiscellaneousOptions(SymbolDisplayMiscellaneousOptions.ExpandValueTuple);

    public static readonly SymbolDisplayFormat Shortest =
        SymbolDisplayFormat.MinimallyQualifiedFormat.RemoveMiscellaneousOptions(SymbolDisplayMiscellaneousOptions.IncludeNullableReferenceTypeModifier);

    public static string Code(this ITypeSymbol type) => type.TypeKind == TypeKind.Dynamic ? "object" : type.ToDisplayString(_code);

    public static string Display(this ITypeSymbol type) => type.ToDisplayString(Shortest);

    public static string EscapedName(this ISymbol symbol) => SyntaxFacts.GetKeywordKind(symbol.Name) == SyntaxKind.None ? symbol.Name : $"@{symbol.Name}";

    public static bool IsFromDo(this ISymbol? symbol) =>
        symbol?.ContainingNamespace is { Name: "Do", ContainingNamespace.IsGlobalNamespace: true } && symbol.ContainingAssembly?.Name == "Do";

    public static bool IsDo(this ITypeSymbol? type, string name) => type?.Name == name && type.IsFromDo();

    public static bool IsInjector(this ITypeSymbol? type) => type.IsDo("Injector");

    public static bool Is(this ITypeSymbol? type, string space, string metadataName) =>
        type?.MetadataName == metadataName && type.ContainingNamespace?.ToDisplayString() == space;

    public static bool IsSameAs(this ISymbol? symbol, ISymbol? other) => SymbolEqualityComparer.Default.Equals(symbol, other);

    public static AttributeData? CompositionAttribute(this IMethodSymbol method) =>
        method.GetAttributes().FirstOrDefault(attribute => attribute.AttributeClass.IsDo("CompositionAttribute"));

    public static bool IsMarkedInject(this ISymbol symbol) => symbol.GetAttributes().Any(attribute => attribute.AttributeClass.IsDo("InjectAttribute") || attribute.IsBlazorsInject());

    public static bool IsBlazorsInject(this AttributeData attribute) => attribute.AttributeClass.Is("Microsoft.AspNetCore.Components", "InjectAttribute");

    /// <summary>Whether it is that attribute of Microsoft's container.</summary>
    public static bool IsMicrosofts(this AttributeData attribute, string name) => attribute.AttributeClass.Is("Microsoft.Extensions.DependencyInjection", name);

    /// <summary>Whether another generator can add members to the type.</summary>
    public static bool IsPartial(this ITypeSymbol type) =>
        type.DeclaringSyntaxReferences.Any(reference => reference.GetSyntax() is TypeDeclarationSyntax declaration && declaration.Modifiers.Any(SyntaxKind.PartialKeyword));

    public static bool IsConcrete(this ITypeSymbol type) =>
        type is INamedTypeSymbol { TypeKind: TypeKind.Class or TypeKind.Struct, IsAbstract: false, IsStatic: false } && !(type.IsValueType && type.IsNullable());

    /// <summary>The type itself, its base classes and its interfaces.</summary>
    public static IEnumerable<INamedTypeSymbol> Supertypes(this ITypeSymbol type) => type.WithBases().Concat(type.AllInterfaces);

    /// <summary>Its type arguments, after those of the types that it is nested in.</summary>
    public static ImmutableArray<ITypeSymbol> AllTypeArguments(this INamedTypeSymbol type) =>
        type.ContainingType is { } outer ? outer.AllTypeArguments().AddRange(type.TypeArguments) : type.TypeArguments;

    /// <summary>The definition with <see cref="AllTypeArguments"/> filled in.</summary>
    public static INamedTypeSymbol Close(this INamedTypeSymbol definition, ImmutableArray<ITypeSymbol> arguments)
    {
        var outer = arguments.Length - definition.Arity;
        var type = outer == 0 ? definition : definition.ContainingType.Close([.. arguments.Take(outer)]).GetTypeMembers(definition.Name, definition.Arity)[0];
        ImmutableArray<ITypeSymbol> own = [.. arguments.Skip(outer)];
        return own.IsEmpty ? type : type.Construct(own, [.. own.Select(argument => argument.NullableAnnotation)]);
    }

    /// <summary>The name that metadata has for the definition, such as <c>Shop.Outer+Repo`1</c>.</summary>
    public static string FullName(this INamedTypeSymbol type) =>
        type.ContainingType is { } outer ? $"{outer.FullName()}+{type.MetadataName}" : Qualified(type.ContainingNamespace, type.MetadataName);

    /// <summary>Whether any use of the symbol is a compile error, which no pragma can turn off.</summary>
    public static bool IsForbidden(this ISymbol symbol) => symbol.GetAttributes().Any(attribute =>
        attribute.AttributeClass.Is("System", "ObsoleteAttribute") && attribute.ConstructorArguments is [_, { Value: true }]);

    /// <summary>The type without its question mark.</summary>
    public static ITypeSymbol Underlying(this ITypeSymbol type) =>
        type is INamedTypeSymbol { OriginalDefinition.SpecialType: SpecialType.System_Nullable_T } nullable ? nullable.TypeArguments[0] : type;

    public static bool IsNullable(this ITypeSymbol type) => type.IsValueType
        ? type.OriginalDefinition.SpecialType == SpecialType.System_Nullable_T
        : type.NullableAnnotation == NullableAnnotation.Annotated;

    /// <summary>The type, and every type that its name is made of.</summary>
    public static IEnumerable<ITypeSymbol> Parts(this ITypeSymbol type)
    {
        IEnumerable<ITypeSymbol> inner = type switch
        {
            IArrayTypeSymbol array => [array.ElementType],
            INamedTypeSymbol { ContainingType: { } outer } nested => [outer, .. nested.TypeArguments],
            INamedTypeSymbol named => named.TypeArguments,
            _ => [],
        };
        return inner.SelectMany(Parts).Prepend(type);
    }

    public static IEnumerable<INamedTypeSymbol> WithBases(this ITypeSymbol type)
    {
        for (var level = type as INamedTypeSymbol; level is not null; level = level.BaseType)
        {
            yield return level;
        }
    }

    /// <summary>Whether the property is stored in a field, with no code of the user's in between.</summary>
    public static bool IsAutomatic(this IPropertySymbol property) =>
        property is { IsVirtual: false, IsOverride: false, IsAbstract: false, IsExtern: false, IsPartialDefinition: false, DeclaringSyntaxReferences: [var reference] }
        && reference.GetSyntax() is PropertyDeclarationSyntax { AccessorList.Accessors: var accessors }
        && accessors.All(accessor => accessor is { Body: null, ExpressionBody: null });

    private static string Qualified(INamespaceSymbol? space, string name) => space is null or { IsGlobalNamespace: true } ? name : Qualified(space.ContainingNamespace, $"{space.Name}.{name}");
}
