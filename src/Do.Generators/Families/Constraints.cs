namespace Do.Generators;

/// <summary>Checks type arguments against constraints, which the compiler offers no way to ask.</summary>
internal static class Constraints
{
    public static bool AreMet(Uses uses, INamedTypeSymbol type, Term term) => type.OriginalDefinition.AllTypeArguments().Cast<ITypeParameterSymbol>()
        .Zip(type.AllTypeArguments(), (parameter, argument) => IsOfKind(parameter, argument) && parameter.ConstraintTypes.All(bound =>
            uses.Terms.SymbolOf(Terms.Of(bound).Inside(term)) is { } closed && IsA(uses.Compilation, argument, closed)))
        .All(isMet => isMet);

    private static bool IsOfKind(ITypeParameterSymbol parameter, ITypeSymbol argument) =>
        !argument.IsRefLikeType && !argument.IsStatic
        && (!parameter.HasReferenceTypeConstraint || argument.IsReferenceType)
        && (!parameter.HasValueTypeConstraint || (argument.IsValueType && !argument.IsNullable()))
        && (!parameter.HasUnmanagedTypeConstraint || argument.IsUnmanagedType)
        && (!parameter.HasConstructorConstraint || CanBeMade(argument));

    private static bool CanBeMade(ITypeSymbol type) => type.IsValueType
        || (type is INamedTypeSymbol { IsAbstract: false } named
            && named.InstanceConstructors.FirstOrDefault(constructor => constructor is { Parameters.IsEmpty: true, DeclaredAccessibility: Accessibility.Public }) is { } empty
            && (empty.GetAttributes().Any(attribute => attribute.AttributeClass?.Name == "SetsRequiredMembersAttribute")
                || !named.WithBases().SelectMany(level => level.GetMembers()).Any(member => member is IFieldSymbol { IsRequired: true } or IPropertySymbol { IsRequired: true })));

    // A nullable struct can be boxed to its interfaces, but does not meet them as constraints.
    private static bool IsA(Compilation compilation, ITypeSymbol argument, ITypeSymbol bound) => compilation.ClassifyConversion(argument, bound) is var conversion
        && (conversion.IsIdentity || conversion is { IsImplicit: true, IsReference: true } || (conversion.IsBoxing && !(argument.IsNullable() && bound.TypeKind == TypeKind.Interface)));
}
