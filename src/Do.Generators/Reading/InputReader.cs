namespace Do.Generators;

/// <summary>Decides where the value of a parameter or member comes from.</summary>
internal static class InputReader
{
    public static List<Input> Read(Obstacles obstacles, IEnumerable<(ISymbol Symbol, InputSlot Slot)> targets, IReadOnlyList<RuntimeArgument> arguments)
    {
        var list = targets.ToList();
        var given = RuntimeArgument.Match(obstacles, arguments, list.ConvertAll(target => TypeOf(target.Symbol)));
        return [.. list.Select((target, index) => Read(obstacles, target.Symbol, target.Slot, given[index]))];
    }

    public static ITypeSymbol TypeOf(ISymbol symbol) => symbol switch
    {
        IParameterSymbol parameter => parameter.Type,
        IPropertySymbol property => property.Type,
        _ => ((IFieldSymbol)symbol).Type,
    };

    /// <summary>What a parameter is given if its service is not registered, or null if it must be.</summary>
    private static string? DefaultOf(ISymbol symbol) => symbol switch
    {
        IParameterSymbol { HasExplicitDefaultValue: true } parameter => Literals.Of(parameter.ExplicitDefaultValue, parameter.Type),
        IParameterSymbol { IsParams: true, Type: IArrayTypeSymbol array } => $"global::System.Array.Empty<{array.ElementType.Code()}>()",
        _ => symbol is IParameterSymbol { IsOptional: true } || TypeOf(symbol).IsNullable() ? Literals.Of(null, TypeOf(symbol)) : null,
    };

    private static Input Read(Obstacles obstacles, ISymbol symbol, InputSlot slot, RuntimeArgument? argument)
    {
        var type = TypeOf(symbol);
        if (symbol is IParameterSymbol { RefKind: RefKind.Ref or RefKind.Out } || type.IsRefLikeType || type.TypeKind is TypeKind.Pointer or TypeKind.FunctionPointer)
        {
            obstacles.Add(Rules.Unsuppliable, $"'{symbol.Name}' is a reference, a pointer or a ref struct, which no service can be");
        }

        obstacles.RequireName(type);
        var input = new Input(symbol.EscapedName(), type.Code(), slot, InputSource.Service) { IsReference = type.IsReferenceType };
        if (argument is not null)
        {
            return input with { Source = InputSource.Argument, Argument = argument.Expression };
        }

        var name = NameOf(obstacles, symbol);
        var element = type is INamedTypeSymbol { TypeArguments: [var only] } ? only : type;
        ServiceKey KeyOf(ITypeSymbol service) =>
            name is { Value: { } value, Type: { } nameType } ? KeyReader.Named(service.Underlying(), value, nameType) : KeyReader.Unnamed(service.Underlying());

        if (name is null && type.IsInjector())
        {
            return input with { Source = InputSource.Injector };
        }

        if (name is null && IsCollection(type))
        {
            return input with { Source = InputSource.All, Key = KeyReader.Unnamed(element) };
        }

        var source = type.Is("System", "Lazy`1") ? InputSource.Lazy : type.Is("System", "Func`1") ? InputSource.Func : InputSource.Service;
        return source == InputSource.Service
            ? input with { Key = KeyOf(type), Default = DefaultOf(symbol) }
            : input with { Source = source, Key = KeyOf(element), Default = DefaultOf(symbol), OptionalResult = element.IsNullable() ? element.Code() : null };
    }

    public static bool IsCollection(ITypeSymbol type) => type.OriginalDefinition.SpecialType
        is SpecialType.System_Collections_Generic_IEnumerable_T
        or SpecialType.System_Collections_Generic_IReadOnlyCollection_T
        or SpecialType.System_Collections_Generic_IReadOnlyList_T;

    private static TypedConstant? NameOf(Obstacles obstacles, ISymbol symbol)
    {
        foreach (var attribute in symbol.GetAttributes())
        {
            // A class written for Microsoft's container would otherwise get the unnamed service without a word.
            var isKeyed = attribute.AttributeClass.Is("Microsoft.Extensions.DependencyInjection", "FromKeyedServicesAttribute");
            if (!(isKeyed || attribute.AttributeClass.IsDo("NamedAttribute")) || attribute.ConstructorArguments is not [var name] || (isKeyed && name.IsNull))
            {
                continue;
            }

            if (name is { Kind: TypedConstantKind.Primitive or TypedConstantKind.Enum, IsNull: false, Type: { } type })
            {
                obstacles.RequireName(type);
                return name;
            }

            obstacles.Add(Rules.Unsuppliable, $"the name of '{symbol.Name}' is not a string, an enum or a number");
        }

        return null;
    }
}
