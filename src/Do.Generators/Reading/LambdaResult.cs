namespace Do.Generators;

/// <summary>Tells what a provider written as a lambda returns.</summary>
internal static class LambdaResult
{
    public static Yield YieldOf(IAnonymousFunctionOperation lambda) => OnlyResult(lambda) switch
    {
        IObjectCreationOperation => Yield.New,
        { } result when lambda.Body.Operations.Length == 1 && AsInvoke(lambda, result) is not null => Yield.Forwarded,
        _ => Yield.Unknown,
    };

    /// <summary>A provider or decorator as a construction, if all it does is pass services and constants to a constructor.</summary>
    public static Construction? AsConstruction(Project project, IAnonymousFunctionOperation lambda)
    {
        if (lambda.Body.Operations.Length != 1
            || OnlyResult(lambda) is not IObjectCreationOperation { Initializer: null, Constructor: { } constructor, Type: { } type } creation
            || !project.CanName(type) || !project.CanAccess(constructor) || constructor.Parameters.Any(project.HasUnknownDefault) || MayGainABetterOverload(creation))
        {
            return null;
        }

        var inputs = new List<Input>();
        foreach (var argument in creation.Arguments)
        {
            if (argument.Parameter is not { RefKind: RefKind.None } parameter || parameter.Ordinal != inputs.Count || !project.CanName(parameter.Type)
                || Read(project, lambda, parameter, argument.Value) is not { } input)
            {
                return null;
            }

            inputs.Add(input);
        }

        return new($"new {type.Code()}", new(inputs)) { Wraps = lambda.Symbol.Parameters.Length > 1 };
    }

    private static Input? Read(Project project, IAnonymousFunctionOperation lambda, IParameterSymbol parameter, IOperation argument)
    {
        var input = new Input(parameter.EscapedName(), parameter.Type.Code(), InputSlot.Parameter, InputSource.Service) { IsReference = parameter.Type.IsReferenceType };
        var value = Unconverted(argument);
        return argument.ConstantValue.HasValue ? input with { Source = InputSource.Argument, Argument = $"({Literals.Of(argument.ConstantValue.Value, parameter.Type)})" }
            : value is IParameterReferenceOperation { Parameter: { Ordinal: 1 } inner } && inner.ContainingSymbol.IsSameAs(lambda.Symbol) ? input with { Source = InputSource.Wrapped }
            : AsInvoke(lambda, value) is { } call ? input with { Key = KeyReader.Read(project, call.TargetMethod.TypeArguments[0], call.Argument("key")) }
            : null;
    }

    // Another generator may add a constructor to a partial class, and only an exact match is sure to stay the best.
    private static bool MayGainABetterOverload(IObjectCreationOperation creation) => creation.Type!.IsPartial()
        && (creation.Constructor!.IsImplicitlyDeclared
            || creation.Arguments.Any(argument => argument.ArgumentKind != ArgumentKind.Explicit || !Unconverted(argument.Value).Type.IsSameAs(argument.Parameter?.Type)));

    private static IOperation? OnlyResult(IAnonymousFunctionOperation lambda) =>
        lambda.Body.Descendants().OfType<IReturnOperation>().Where(exit => !exit.IsNestedIn(lambda)).ToList() is [{ ReturnedValue: { } result }] ? Unconverted(result) : null;

    private static IInvocationOperation? AsInvoke(IAnonymousFunctionOperation lambda, IOperation value) =>
        value is IInvocationOperation { TargetMethod: { Name: "Invoke" } method, Instance: IParameterReferenceOperation receiver } call
        && method.IsFromDo() && receiver.Parameter.IsSameAs(lambda.Symbol.Parameters[0])
            ? call
            : null;

    private static IOperation Unconverted(IOperation operation) =>
        operation is IConversionOperation conversion && conversion.GetConversion() is { IsIdentity: true } or { IsImplicit: true, IsReference: true } or { IsObjectCreation: true }
            ? Unconverted(conversion.Operand)
            : operation;
}
