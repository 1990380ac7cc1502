namespace Do.Generators;

/// <summary>Turns symbols into terms, and terms into the symbols of one compilation.</summary>
internal sealed class Terms(Compilation compilation)
{
    private readonly Dictionary<string, INamedTypeSymbol?> _definitions = [];

    public static Term Of(ITypeSymbol type) => type switch
    {
        IArrayTypeSymbol array => Term.Array(Of(array.ElementType), array.Rank),
        ITypeParameterSymbol { DeclaringType: { } owner, TypeParameterKind: TypeParameterKind.Type } parameter =>
            Term.Parameter(owner.AllTypeArguments().Length - owner.Arity + parameter.Ordinal, ofMethod: false),
        ITypeParameterSymbol parameter => Term.Parameter(parameter.Ordinal, ofMethod: true),
        IDynamicTypeSymbol => new("System.Object", []),
        INamedTypeSymbol { TypeKind: not TypeKind.Error, IsAnonymousType: false } named => new(named.FullName(), [.. named.AllTypeArguments().Select(Of)]),
        _ => Term.Unusable,
    };

    public static Term Of(IMethodSymbol method) =>
        new(Term.MethodName(method.Name, method.Arity), [Of(method.ContainingType), .. method.TypeArguments.Select(Of)]);

    /// <summary>Null if the compilation does not have all of its parts.</summary>
    public ITypeSymbol? SymbolOf(Term term)
    {
        var arguments = term.Arguments.Select(SymbolOf).ToList();
        return arguments.Contains(null) ? null
            : term.Name[0] == '[' ? compilation.CreateArrayTypeSymbol(arguments[0]!, term.Name.Length - 1)
            : Definition(term.Name) is { } definition && definition.AllTypeArguments().Length == arguments.Count ? definition.Close([.. arguments!])
            : null;
    }

    public INamedTypeSymbol? Definition(string name)
    {
        if (!_definitions.TryGetValue(name, out var definition))
        {
            _definitions[name] = definition = compilation.Assembly.GetTypeByMetadataName(name)
                ?? compilation.GetTypesByMetadataName(name).OrderByDescending(type => compilation.IsSymbolAccessibleWithin(type, compilation.Assembly)).FirstOrDefault();
        }

        return definition;
    }
}
