using System.Runtime.CompilerServices;

namespace Do.Generators;

/// <summary>Finds generics in source code. It binds only the names that it is asked for, and a file that has not changed is not walked again.</summary>
internal sealed class SourceIndex(Project project, IEnumerable<SyntaxTree> trees) : ICodeIndex
{
    private static readonly ConditionalWeakTable<SyntaxTree, ILookup<string, SimpleNameSyntax>> _names = new();

    private readonly List<ILookup<string, SimpleNameSyntax>> _files = [.. trees.Where(tree => !FileWriter.Wrote(tree)).Select(tree => _names.GetValue(tree, Index))];

    public string Assembly => project.Compilation.Assembly.Name;

    public IEnumerable<Mention> Mentions(string name)
    {
        foreach (var node in Named(Term.Identifier(name)))
        {
            var (term, parts) = Bind(node) switch
            {
                INamedTypeSymbol { IsUnboundGenericType: false } type => (Terms.Of(type), type.Parts()),
                IMethodSymbol { IsGenericMethod: true } method => (Terms.Of(method), method.TypeArguments.Prepend(method.ContainingType).SelectMany(Symbols.Parts)),
                _ => (Term.Unusable, []),
            };
            if (term.Name == name)
            {
                yield return new(term, OwnerOf(parts), KindOf(node), Assembly, node.GetLocation());
            }
        }
    }

    public bool ClosesAtRunTime(string name) => _files.Where(file => file.Contains("MakeGenericType")).SelectMany(file => file[Term.Identifier(name)]).Any(node =>
        node is GenericNameSyntax { IsUnboundGenericName: true }
        && node.FirstAncestorOrSelf<TypeOfExpressionSyntax>() is { Parent: not (ArgumentSyntax or BinaryExpressionSyntax) }
        && (Bind(node) as INamedTypeSymbol)?.FullName() == name);

    public IEnumerable<Term> Subjects(Func<string, bool> isVerb) =>
        from node in _files.SelectMany(file => file).Where(names => isVerb(names.Key)).SelectMany(names => names)
        let method = Bind(node) as IMethodSymbol
        where method is { IsGenericMethod: true }
        select Terms.Of(method.TypeArguments[0]);

    /// <summary>The calls of methods with these names that are given a <c>typeof</c>.</summary>
    public IEnumerable<IInvocationOperation> CallsWithTypes(params string[] names) => names.SelectMany(Named)
        .Select(node => node.FirstAncestorOrSelf<InvocationExpressionSyntax>())
        .Where(call => call?.ArgumentList.Arguments.Any(argument => argument.Expression is TypeOfExpressionSyntax) == true)
        .Select(call => project.OperationOf(call))
        .OfType<IInvocationOperation>();

    public IEnumerable<SimpleNameSyntax> Named(string identifier) => _files.SelectMany(file => file[identifier]);

    // A generic method may be called without its type arguments.
    private static ILookup<string, SimpleNameSyntax> Index(SyntaxTree tree) => tree.GetRoot().DescendantNodes()
        .Select(node => node as GenericNameSyntax ?? (SimpleNameSyntax?)(Verbs.NameOf(node) as IdentifierNameSyntax))
        .OfType<SimpleNameSyntax>()
        .ToLookup(name => name.Identifier.ValueText);

    private static string? OwnerOf(IEnumerable<ITypeSymbol> parts)
    {
        var parameters = parts.OfType<ITypeParameterSymbol>().ToList();
        var methods = parameters.Select(parameter => parameter.DeclaringMethod).OfType<IMethodSymbol>().Select(method => Term.MethodName(method.Name, method.Arity)).Distinct().ToList();
        return methods.Count > 0
            ? (methods is [var only] ? only : null)
            : parameters.Select(parameter => parameter.DeclaringType?.FullName()).OrderBy(type => type?.Length).LastOrDefault();
    }

    private static MentionKind KindOf(SimpleNameSyntax node)
    {
        var whole = node.AncestorsAndSelf().TakeWhile(part => part is TypeSyntax or TypeArgumentListSyntax or TupleElementSyntax).ToList();
        var isArgument = whole.Exists(part => part is TypeArgumentListSyntax);
        return whole[^1].Parent switch
        {
            BaseTypeSyntax or ExplicitInterfaceSpecifierSyntax when !isArgument => MentionKind.Implemented,
            ParameterSyntax { Parent.Parent: ConstructorDeclarationSyntax or TypeDeclarationSyntax } => MentionKind.Needed,
            PropertyDeclarationSyntax property when property.AttributeLists.Count > 0 || property.Modifiers.Any(SyntaxKind.RequiredKeyword) => MentionKind.Needed,
            VariableDeclarationSyntax { Parent: FieldDeclarationSyntax field } when field.AttributeLists.Count > 0 || field.Modifiers.Any(SyntaxKind.RequiredKeyword) => MentionKind.Needed,
            _ when isArgument && whole[^1] is GenericNameSyntax method && Verbs.IsRequest(method.Identifier.ValueText) => MentionKind.Needed,
            _ => MentionKind.Named,
        };
    }

    private ISymbol? Bind(SimpleNameSyntax node)
    {
        var info = project.ModelOf(node.SyntaxTree).GetSymbolInfo(node);
        var symbol = info.Symbol ?? info.CandidateSymbols.FirstOrDefault();
        return symbol is IMethodSymbol { MethodKind: MethodKind.Constructor } attribute ? attribute.ContainingType : symbol;
    }
}
