namespace Do.Generators;

/// <summary>Tells whether a constructor only stores what it is given. Such a one cannot fail, block or call back, so it needs no tracking.</summary>
internal static class Inertness
{
    // Constructors that call each other in a loop are an error that the compiler has yet to report.
    private const int MostConstructors = 16;

    /// <summary>Whether wiring the type is inert.</summary>
    public static bool Holds(Project project, ITypeSymbol type)
    {
        var obstacles = new Obstacles(project);
        return ConstructionReader.ChooseConstructor(obstacles, type) is { } constructor
            && Holds(project, constructor, 0)
            && ConstructionReader.Members(obstacles, type, withRequired: true).TrueForAll(IsStorage);
    }

    /// <summary>Whether the lambda only passes constants and invoked services to an inert constructor.</summary>
    public static bool Holds(Project project, IAnonymousFunctionOperation lambda) =>
        lambda.Body.Operations is [IReturnOperation { ReturnedValue: { } result }]
        && Unconverted(result) is IObjectCreationOperation { Initializer: null, Constructor: { } constructor } creation
        && creation.Arguments.All(argument => Unconverted(argument.Value) is var value && (value.ConstantValue.HasValue || IsInvoke(value)))
        && Holds(project, constructor, 0);

    private static bool IsInvoke(IOperation value) =>
        value is IInvocationOperation { TargetMethod: { Name: "Invoke" } method, Instance: IParameterReferenceOperation } && method.IsFromDo();

    private static IOperation Unconverted(IOperation operation) =>
        operation is IConversionOperation conversion && conversion.GetConversion() is { IsIdentity: true } or { IsImplicit: true, IsReference: true } or { IsObjectCreation: true }
            ? Unconverted(conversion.Operand)
            : operation;

    private static bool IsStorage(ISymbol member) => member is IFieldSymbol || (member is IPropertySymbol property && property.OriginalDefinition.IsAutomatic());

    private static bool Holds(Project project, IMethodSymbol constructor, int depth)
    {
        var type = constructor.ContainingType.OriginalDefinition;
        if (type.SpecialType is SpecialType.System_Object or SpecialType.System_ValueType)
        {
            return true;
        }

        // A finalizer would show an instance that was built and then dropped.
        if (depth > MostConstructors || !type.ContainingAssembly.IsSameAs(project.Compilation.Assembly) || !type.GetMembers("Finalize").IsEmpty)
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
