namespace Do.Generators;

/// <summary>Reads a <c>Call</c>.</summary>
internal static class CallReader
{
    private const string Arguments = "params object[] arguments";

    public static DirectSite? Read(Obstacles obstacles, IInvocationOperation call, Place place)
    {
        if (TargetOf(call) is not var (delegateType, parameters))
        {
            obstacles.Add(Rules.Arguments, "the parameters of a plain Delegate are not known at compile time");
            return null;
        }

        var inputs = new EquatableArray<Input>(InputReader.Read(obstacles, parameters.Select(p => ((ISymbol)p, InputSlot.Parameter)), new() { Arguments = RuntimeArgument.Of(call) }));
        var method = call.TargetMethod;
        if (method.Arity > 1)
        {
            // The result stays a type parameter, so it may be of an anonymous or private type.
            var generic = string.Join(", ", method.TypeParameters.Select(parameter => parameter.Name));
            var concrete = string.Join(", ", method.TypeArguments.Take(method.Arity - 1).Select(Symbols.Code));
            var signature = $"<{generic}>(this Injector injector, global::System.Func<{generic}> method, {Arguments})";
            return new(place, "Call", "TResult", signature, "method", new($"((global::System.Func<{concrete}, TResult>)(object)method)", inputs));
        }

        var invoke = delegateType.DelegateInvokeMethod!;
        obstacles.RequireName(delegateType.IsAnonymousType ? invoke.ReturnType : delegateType);
        obstacles.RequireName(method.ReturnType);
        if (invoke.ReturnsVoid ? method.Arity == 1 : !obstacles.Project.Compilation.HasImplicitConversion(invoke.ReturnType, method.ReturnType))
        {
            obstacles.Add(Rules.Arguments, $"the method returns {invoke.ReturnType.Display()}, not {method.ReturnType.Display()}");
        }

        var helpers = new Helpers();
        var callee = delegateType.IsAnonymousType ? Lookalike(helpers, invoke) : $"(({delegateType.Code()})method)";
        return new(
            place, "Call", method.ReturnType.Code(), $"(this Injector injector, global::System.Delegate method, {Arguments})", "method",
            new(callee, inputs, invoke.ReturnsVoid) { Helpers = helpers.Declarations });
    }

    /// <summary>The type of the delegate, and the parameters as the user declared them, with their attributes and defaults.</summary>
    public static (INamedTypeSymbol Type, ImmutableArray<IParameterSymbol> Parameters)? TargetOf(IInvocationOperation call)
    {
        var value = call.Argument("method");
        while (value is IConversionOperation { Type.TypeKind: not TypeKind.Delegate, OperatorMethod: null } conversion)
        {
            value = conversion.Operand;
        }

        if (value?.Type is not INamedTypeSymbol { DelegateInvokeMethod: { } invoke } type)
        {
            return null;
        }

        var declared = value.Bare() switch
        {
            IAnonymousFunctionOperation lambda => lambda.Symbol.Parameters,
            IMethodReferenceOperation reference => reference.Method.Parameters,
            _ => invoke.Parameters,
        };

        // An extension method's receiver is bound already.
        var parameters = declared.Skip(declared.Length - invoke.Parameters.Length).ToImmutableArray();
        return (type, parameters.Select(p => p.Type).SequenceEqual(invoke.Parameters.Select(p => p.Type), SymbolEqualityComparer.Default) ? parameters : invoke.Parameters);
    }

    // A delegate type that the compiler made up has no name, but a method with the same signature has the same type.
    private static string Lookalike(Helpers helpers, IMethodSymbol invoke)
    {
        var parameters = invoke.Parameters.Select(parameter =>
            $"{(parameter.IsParams ? "params " : Helpers.Modifier(parameter))}{parameter.Type.Code()} p{parameter.Ordinal}"
            + (parameter.HasExplicitDefaultValue ? $" = {Literals.Of(parameter.ExplicitDefaultValue, parameter.ExplicitDefaultValue is null ? parameter.Type : parameter.Type.Underlying())}" : ""));
        var byReference = invoke.ReturnsByRefReadonly ? "ref readonly " : invoke.ReturnsByRef ? "ref " : "";
        var helper = helpers.Declare(
            "",
            $"public static {byReference}{invoke.ReturnType.Code()} Sample({string.Join(", ", parameters)}) => throw null;",
            "public static T Like<T>(global::System.Delegate method, T sample) where T : global::System.Delegate => (T)method;");
        return $"{helper}.Like(method, {helper}.Sample)";
    }
}
