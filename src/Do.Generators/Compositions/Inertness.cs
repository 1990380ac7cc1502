namespace Do.Generators;

/// <summary>Tells whether a constructor only stores what it is given. A chain need not track such a one, since it cannot fail.</summary>
internal static class Inertness
{
    // Constructors that call each other in a loop are an error that the compiler has yet to report.
    private const int MostConstructors = 16;

    public static bool Holds(Project project, IMethodSymbol constructor) => Holds(project, constructor, 0);

    public static bool IsStorage(ISymbol member) => member is IFieldSymbol || (member is IPropertySymbol property && property.OriginalDefinition.IsAutomatic());

    private static bool Holds(Project project, IMethodSymbol constructor, int depth)
    {
        var type = constructor.ContainingType.OriginalDefinition;
        if (type.SpecialType is SpecialType.System_Object or SpecialType.System_ValueType)
        {
            return true;
        }

        if (depth > MostConstructors || !type.ContainingAssembly.IsSameAs(project.Compilation.Assembly))
        {
            return false;
        }

        var code = type.GetMembers().Where(member => member is IFieldSymbol { IsStatic: false } or IPropertySymbol { IsStatic: false })
            .Select(Project.InitializerSyntax).OfType<SyntaxNode>().Select(project.OperationOf).ToList();
        var body = project.BodyOf(constructor.OriginalDefinition);

        // A primary constructor has code only if it passes arguments to its base.
        if (body is not null || constructor.DeclaringSyntaxReferences.Any(reference => reference.GetSyntax() is not TypeDeclarationSyntax))
        {
            code.Add(body);
        }

        var callsBase = body is IConstructorBodyOperation { Initializer: not null };
        return code.TrueForAll(root => root?.DescendantsAndSelf().All(operation => IsInert(project, operation, depth)) == true)
            && (callsBase || (type.BaseType?.InstanceConstructors.FirstOrDefault(other => other.Parameters.IsEmpty) is { } inherited && Holds(project, inherited, depth + 1)));
    }

    private static bool IsInert(Project project, IOperation operation, int depth) => operation switch
    {
        IConstructorBodyOperation or ISymbolInitializerOperation or IBlockOperation or IExpressionStatementOperation or IArgumentOperation => true,
        IParameterReferenceOperation or IInstanceReferenceOperation or IDefaultValueOperation or { ConstantValue.HasValue: true } => true,
        ISimpleAssignmentOperation or ITupleOperation => true,
        IDeconstructionAssignmentOperation assignment => assignment.Value.Bare() is ITupleOperation values && AreSameTypes(assignment.Target, values),
        IMemberReferenceOperation { Instance: IInstanceReferenceOperation } reference => IsStorage(reference.Member),
        IConversionOperation { Parent: IDeconstructionAssignmentOperation } => true,
        IConversionOperation conversion => conversion.GetConversion() is { IsIdentity: true } or { IsImplicit: true, IsReference: true },
        IInvocationOperation { TargetMethod: { MethodKind: MethodKind.Constructor } next } => Holds(project, next, depth + 1),
        _ => false,
    };

    // Otherwise a conversion or a Deconstruct method of the user's may run.
    private static bool AreSameTypes(IOperation target, ITupleOperation values) => target is ITupleOperation targets
        && targets.Elements.Select(element => element.Type).SequenceEqual(values.Elements.Select(element => element.Type), SymbolEqualityComparer.Default);
}
