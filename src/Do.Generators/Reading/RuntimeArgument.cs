namespace Do.Generators;

/// <summary>A value that is passed to <c>Call</c> or <c>Create</c> in place of a service.</summary>
/// <param name="Type">Its compile-time type, or null for the literal <c>null</c>.</param>
/// <param name="Boxed">How the interceptor reads it as an object.</param>
/// <param name="Syntax">The argument as the user wrote it.</param>
internal sealed record RuntimeArgument(ITypeSymbol? Type, string Boxed, SyntaxNode Syntax)
{
    /// <summary>How the interceptor reads it. A value must be unboxed as its own type, before any conversion.</summary>
    public string Expression => Type is { IsValueType: true } ? $"({Type.Code()}){Boxed}" : Boxed;

    public static List<RuntimeArgument> Of(IInvocationOperation call) => call.Arguments.FirstOrDefault(argument => argument.Parameter?.Name == "arguments") switch
    {
        null => [],
        { ArgumentKind: ArgumentKind.ParamArray, Value: IArrayCreationOperation { Initializer: { } values } } =>
            [.. values.ElementValues.Select((value, index) => new RuntimeArgument(TypeOf(value), $"arguments[{index}]", value.Syntax))],

        // C# passes a lone array, or null, as the params array itself.
        var lone => [new(TypeOf(lone.Value), "(object)arguments", lone.Value.Syntax)],
    };

    /// <summary>Gives each argument the first free target of its very type, and then each other the first that it converts to.</summary>
    public static RuntimeArgument?[] Match(Obstacles obstacles, IReadOnlyList<RuntimeArgument> arguments, List<ITypeSymbol> targets)
    {
        var given = new RuntimeArgument?[targets.Count];
        bool Place(RuntimeArgument argument, Func<ITypeSymbol, bool> fits)
        {
            var index = Enumerable.Range(0, given.Length).Where(i => given[i] is null && fits(targets[i])).DefaultIfEmpty(-1).First();
            if (index >= 0)
            {
                given[index] = argument;
            }

            return index >= 0;
        }

        foreach (var argument in arguments.Where(argument => !Place(argument, target => target.Underlying().IsSameAs(argument.Type?.Underlying()) && Converts(obstacles, argument.Type, target))).ToList())
        {
            if (argument.Type is { IsValueType: true } or { TypeKind: TypeKind.Error })
            {
                obstacles.RequireName(argument.Type);
            }

            if (!Place(argument, target => Converts(obstacles, argument.Type, target)))
            {
                obstacles.Add(Rules.Arguments, argument.Type is null
                    ? "an argument has no type, so cast it to the type of its parameter"
                    : $"no free parameter takes the argument of type {argument.Type.Display()}");
            }
        }

        return given;
    }

    private static bool Converts(Obstacles obstacles, ITypeSymbol? from, ITypeSymbol to) =>
        from is not null && obstacles.Project.Compilation.ClassifyCommonConversion(from, to) is { IsImplicit: true, IsUserDefined: false };

    private static ITypeSymbol? TypeOf(IOperation value) => value is IConversionOperation { IsImplicit: true } conversion ? conversion.Operand.Type : value.Type;
}
