namespace Do.Generators;

/// <summary>The compilation that is being read: what generated code can name in it, and its bound code. For one thread.</summary>
internal sealed class Project(Survey survey)
{
    private readonly Dictionary<SyntaxTree, SemanticModel> _models = [];

    public Project(SemanticModel first)
        : this(Survey.Of(first.Compilation)) => _models[first.SyntaxTree] = first;

    public Survey Survey { get; } = survey;

    public Compilation Compilation => Survey.Compilation;

    public bool CanAccess(ISymbol symbol) => Compilation.IsSymbolAccessibleWithin(symbol, Compilation.Assembly) && !symbol.IsForbidden();

    public bool CanName(ITypeSymbol type) => type.Parts().All(CanNamePart);

    public bool CanNamePart(ITypeSymbol part) => part switch
    {
        IArrayTypeSymbol or IDynamicTypeSymbol => true,
        INamedTypeSymbol { TypeKind: not TypeKind.Error, IsFileLocal: false, IsAnonymousType: false } => CanAccess(part) && !IsBehindAlias(part.ContainingAssembly),
        _ => false,
    };

    /// <summary>The bound code of a node, or null if it is in another project.</summary>
    public IOperation? OperationOf(SyntaxNode? node, CancellationToken token = default) =>
        node is not null && Compilation.ContainsSyntaxTree(node.SyntaxTree) ? ModelOf(node.SyntaxTree).GetOperation(node, token) : null;

    public SemanticModel ModelOf(SyntaxTree tree) => _models.TryGetValue(tree, out var model) ? model : _models[tree] = Compilation.GetSemanticModel(tree);

    /// <summary>Whether the parameter's default value does not compile, as when another generator has yet to write it.</summary>
    public bool HasUnknownDefault(IParameterSymbol parameter) =>
        parameter is { IsOptional: true, DeclaringSyntaxReferences: [var reference] }
        && reference.GetSyntax() is ParameterSyntax { Default: { Value: not LiteralExpressionSyntax } clause }
        && OperationOf(clause)?.Descendants().Any(part => part is IInvalidOperation or IFieldReferenceOperation { ConstantValue.HasValue: false }) == true;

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
