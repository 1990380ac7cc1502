namespace Do.Generators;

/// <summary>Recognizes Do's types, and writes the names of others.</summary>
internal static class Symbols
{
    private static readonly SymbolDisplayFormat _code =
        SymbolDisplayFormat.FullyQualifiedFormat.AddMiscellaneousOptions(SymbolDisplayMiscellaneousOptions.ExpandValueTuple);

    private static readonly SymbolDisplayFormat _display =
        SymbolDisplayFormat.MinimallyQualifiedFormat.RemoveMiscellaneousOptions(SymbolDisplayMiscellaneousOptions.IncludeNullableReferenceTypeModifier);

    public static string Code(this ITypeSymbol type) => type.TypeKind == TypeKind.Dynamic ? "object" : type.ToDisplayString(_code);

    public static string Display(this ITypeSymbol type) => type.ToDisplayString(_display);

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

    public static bool IsMarkedInject(this ISymbol symbol) => symbol.GetAttributes().Any(attribute => attribute.AttributeClass.IsDo("InjectAttribute"));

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
}
