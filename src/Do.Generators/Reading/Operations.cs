namespace Do.Generators;

/// <summary>Questions about bound code.</summary>
internal static class Operations
{
    public static IOperation? Argument(this IInvocationOperation call, string parameter) =>
        call.Arguments.FirstOrDefault(argument => argument.Parameter?.Name == parameter)?.Value;

    /// <summary>The expression as it was written, without the conversions around it.</summary>
    public static IOperation Bare(this IOperation operation) => operation switch
    {
        IConversionOperation { OperatorMethod: null } conversion => conversion.Operand.Bare(),
        IDelegateCreationOperation creation => creation.Target.Bare(),
        _ => operation,
    };

    /// <summary>The variable, field or property that the operation reads or writes.</summary>
    public static ISymbol? Variable(this IOperation? operation) => operation switch
    {
        ILocalReferenceOperation local => local.Local,
        IParameterReferenceOperation parameter => parameter.Parameter,
        IMemberReferenceOperation { Instance: null or IInstanceReferenceOperation, Member: IFieldSymbol or IPropertySymbol { IsIndexer: false } } member => member.Member,
        _ => null,
    };

    public static bool MayBeWritten(this IOperation variable) =>
        variable.Parent is ITupleOperation or IArgumentOperation { Parameter.RefKind: RefKind.Ref or RefKind.Out }
        || (variable.Parent is IAssignmentOperation assignment && assignment.Target == variable);

    /// <summary>The call of one of Do's methods that is made on this injector, if that is how it is used.</summary>
    public static IInvocationOperation? VerbCalledOn(this IOperation injector) => injector.Outermost().Parent switch
    {
        IInvocationOperation call when call.TargetMethod.ContainingType.IsInjector() => call,
        IArgumentOperation { Parameter.Ordinal: 0, Parent: IInvocationOperation { TargetMethod.IsExtensionMethod: true } call } when call.TargetMethod.IsFromDo() => call,
        _ => null,
    };

    /// <summary>The operation with any conversion that changes nothing, such as the one that an extension method's receiver gets.</summary>
    public static IOperation Outermost(this IOperation operation) =>
        operation.Parent is IConversionOperation { Conversion.IsIdentity: true } conversion ? conversion.Outermost() : operation;

    /// <summary>Whether the operation is in a lambda or local function inside the body.</summary>
    public static bool IsNestedIn(this IOperation operation, IOperation body) =>
        operation.AncestorsBelow(body).Any(ancestor => ancestor is IAnonymousFunctionOperation or ILocalFunctionOperation);

    public static IEnumerable<IOperation> AncestorsBelow(this IOperation operation, IOperation body)
    {
        for (var ancestor = operation.Parent; ancestor is not null && ancestor != body; ancestor = ancestor.Parent)
        {
            yield return ancestor;
        }
    }
}
