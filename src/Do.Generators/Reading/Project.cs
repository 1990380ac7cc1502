namespace Do.Generators;

/// <summary>The compilation that is being read: what generated code can name in it, and its bound code. For one thread.</summary>
internal sealed class Project(SemanticModel first)
{
    private Dictionary<SyntaxTree, SemanticModel>? _models;

    public Compilation Compilation { get; } = first.Compilation;

    public bool CanAccess(ISymbol symbol) => Compilation.IsSymbolAccessibleWithin(symbol, Compilation.Assembly) && !symbol.IsForbidden();

    public bool CanName(ITypeSymbol type) => type.Parts().All(CanNamePart);

    public bool CanNamePart(ITypeSymbol part) => part switch
    {
        IArrayTypeSymbol or IDynamicTypeSymbol => true,
        INamedTypeSymbol { TypeKind: not TypeKind.Error, IsFileLocal: false, IsAnonymousType: false } => CanAccess(part) && !IsBehindAlias(part.ContainingAssembly),
        _ => false,
    };

    /// <summary>The bound code of a node, or null if it is in another project.</summary>
    public IOperation? OperationOf(SyntaxNode? node)
    {
        if (node is null || !Compilation.ContainsSyntaxTree(node.SyntaxTree))
        {
            return null;
        }

        _models ??= new() { [first.SyntaxTree] = first };
        if (!_models.TryGetValue(node.SyntaxTree, out var model))
        {
            _models[node.SyntaxTree] = model = Compilation.GetSemanticModel(node.SyntaxTree);
        }

        return model.GetOperation(node);
    }

    public IOperation? BodyOf(IMethodSymbol method) => (method.PartialImplementationPart ?? method).DeclaringSyntaxReferences is [var reference]
        ? OperationOf(reference.GetSyntax())
        : null;

    /// <summary>What a variable, field or automatic property is first set to.</summary>
    public IOperation? InitializerOf(ISymbol member) => OperationOf(InitializerSyntax(member)) is ISymbolInitializerOperation initializer ? initializer.Value : null;

    public static EqualsValueClauseSyntax? InitializerSyntax(ISymbol member) => member.DeclaringSyntaxReferences.FirstOrDefault()?.GetSyntax() switch
    {
        VariableDeclaratorSyntax field => field.Initializer,
        PropertyDeclarationSyntax property => property.Initializer,
        _ => null,
    };

    /// <summary>Whether the member is static and gives the same value every time.</summary>
    public static bool IsFixed(ISymbol member) =>
        member is IFieldSymbol { IsStatic: true, IsReadOnly: true } || (member is IPropertySymbol { IsStatic: true, SetMethod: null } property && property.IsAutomatic());

    private bool IsBehindAlias(IAssemblySymbol assembly) =>
        Compilation.GetMetadataReference(assembly)?.Properties.Aliases is { IsEmpty: false } aliases && !aliases.Contains("global");
}
