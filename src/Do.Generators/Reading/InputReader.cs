namespace Do.Generators;

/// <summary>Decides where the value of a parameter or member comes from.</summary>
internal static class InputReader
{
    public static List<Input> Read(Obstacles obstacles, IEnumerable<(ISymbol Symbol, InputSlot Slot)> targets, Request request)
    {
        var list = targets.ToList();
        var given = RuntimeArgument.Match(obstacles, request.Arguments, list.ConvertAll(target => TypeOf(target.Symbol)));
        return [.. list.Select((target, index) => Read(obstacles, target.Symbol, target.Slot, given[index], request))];
    }

    public static ITypeSymbol TypeOf(ISymbol symbol) => symbol switch
    {
        IParameterSymbol parameter => parameter.Type,
        IPropertySymbol property => property.Type,
        _ => ((IFieldSymbol)symbol).Type,
    };

    public static bool IsNamed(IParameterSymbol parameter) => parameter.GetAttributes().Any(attribute =>
        (attribute.AttributeClass.IsDo("NamedAttribute") || attribute.IsMicrosofts("FromKeyedServicesAttribute")) && attribute.ConstructorArguments is [{ IsNull: false }]);

    /// <summary>What a parameter is given if its service is not registered, or null if it must be.</summary>
    private static string? DefaultOf(ISymbol symbol) => symbol switch
    {
        IParameterSymbol { HasExplicitDefaultValue: true } parameter => Literals.Of(parameter.ExplicitDefaultValue, parameter.Type),
        IParameterSymbol { IsParams: true, Type: IArrayTypeSymbol array } => $"global::System.Array.Empty<{array.ElementType.Code()}>()",
        _ => symbol is IParameterSymbol { IsOptional: true } || TypeOf(symbol).IsNullable() ? Literals.Of(null, TypeOf(symbol)) : null,
    };

    private static Input Read(Obstacles obstacles, ISymbol symbol, InputSlot slot, RuntimeArgument? argument, Request request)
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

        obstacles.IsBroken |= symbol is IParameterSymbol parameter && obstacles.Project.HasUnknownDefault(parameter);
        input = input with { Default = DefaultOf(symbol) };
        if (symbol.GetAttributes().Any(attribute => attribute.IsMicrosofts("ServiceKeyAttribute")))
        {
            return OwnName(obstacles, symbol, input, request);
        }

        var name = NameOf(obstacles, symbol, out var inherits);
        if (name is null && type.IsSameAs(request.Inner))
        {
            return input with { Source = InputSource.Inner, Key = KeyReader.Unnamed(type), Default = null };
        }

        ServiceKey KeyOf(ITypeSymbol service) =>
            name is { Value: { } value, Type: { } nameType } ? KeyReader.Named(service.Underlying(), value, nameType) : KeyReader.Unnamed(service.Underlying());

        input = input with { HasOwnName = inherits && request.MayBeNamed };
        var isPlain = name is null && !input.HasOwnName;
        if (isPlain && type.IsInjector())
        {
            return input with { Source = InputSource.Injector, Default = null };
        }

        if (isPlain && ElementOf(type) is { } element)
        {
            var keepsDefault = type is IArrayTypeSymbol && symbol is not IParameterSymbol { IsParams: true };
            return input with { Source = InputSource.All, Key = KeyReader.Unnamed(element), Whole = KeyOf(type), Default = keepsDefault ? input.Default : null };
        }

        var source = type.Is("System", "Lazy`1") ? InputSource.Lazy : type.Is("System", "Func`1") ? InputSource.Func : InputSource.Service;
        return source != InputSource.Service && type is INamedTypeSymbol { TypeArguments: [var result] }
            ? input with { Source = source, Key = KeyOf(result), Whole = KeyOf(type), OptionalResult = result.IsNullable() ? result.Code() : null }
            : input with { Key = KeyOf(type) };
    }

    private static ITypeSymbol? ElementOf(ITypeSymbol type) => type switch
    {
        IArrayTypeSymbol { IsSZArray: true } array => array.ElementType,
        INamedTypeSymbol
        {
            OriginalDefinition.SpecialType: SpecialType.System_Collections_Generic_IEnumerable_T
                or SpecialType.System_Collections_Generic_IReadOnlyCollection_T
                or SpecialType.System_Collections_Generic_IReadOnlyList_T,
        } list => list.TypeArguments[0],
        _ => null,
    };

    private static Input OwnName(Obstacles obstacles, ISymbol symbol, Input input, Request request)
    {
        if (!request.MayBeNamed && input.Default is null)
        {
            obstacles.Add(Rules.Unsuppliable, $"'{symbol.Name}' takes the name of the registration, and there is none, so give a name or make the parameter optional");
        }
        else if (request.NameType is { } name
            && obstacles.Project.Compilation.ClassifyCommonConversion(name, TypeOf(symbol).Underlying()) is not { IsImplicit: true, IsNumeric: false, IsUserDefined: false })
        {
            obstacles.Add(Rules.Unsuppliable, $"'{symbol.Name}' takes the name of the registration, which is of type {name.Display()} and not {TypeOf(symbol).Display()}");
        }

        return request.MayBeNamed
            ? input with { Source = InputSource.OwnName, Key = KeyReader.Unnamed(TypeOf(symbol).Underlying()) }
            : input with { Source = InputSource.Argument, Argument = $"({input.Default ?? "default"})", Default = null };
    }

    // A class written for Microsoft's container or for Blazor would otherwise get the unnamed service without a word.
    private static TypedConstant? NameOf(Obstacles obstacles, ISymbol symbol, out bool inherits)
    {
        inherits = false;
        foreach (var attribute in symbol.GetAttributes())
        {
            var (isNamed, isKeyed) = (attribute.AttributeClass.IsDo("NamedAttribute"), attribute.IsMicrosofts("FromKeyedServicesAttribute"));
            if (!isNamed && !isKeyed && !attribute.IsBlazorsInject())
            {
                continue;
            }

            var given = attribute.ConstructorArguments.Concat(attribute.NamedArguments.Select(pair => pair.Value)).ToList();
            obstacles.IsBroken |= attribute.AttributeConstructor is null || given.Exists(value => value.Kind == TypedConstantKind.Error);
            inherits |= isKeyed && given.Count == 0;
            if (given is not [var name] || (name.IsNull && !isNamed))
            {
                continue;
            }

            if (name is { Kind: TypedConstantKind.Primitive or TypedConstantKind.Enum, IsNull: false, Type: { } type })
            {
                obstacles.RequireName(type);
                inherits = false;
                return name;
            }

            obstacles.Add(Rules.Unsuppliable, $"the name of '{symbol.Name}' is not a string, an enum or a number");
        }

        return null;
    }
}
