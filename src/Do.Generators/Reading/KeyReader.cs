namespace Do.Generators;

/// <summary>Reads keys from types, constants and <c>NamedKey</c> expressions.</summary>
internal static class KeyReader
{
    public static ServiceKey Unnamed(ITypeSymbol type) => new(type.Code(), "", "", type.Display());

    public static ServiceKey Named(ITypeSymbol type, object name, ITypeSymbol nameType)
    {
        var (key, literal) = (Unnamed(type), Literals.Of(name, nameType));
        return new(key.Type, name is string ? literal : $"Key<{key.Type}>.Named({literal})", literal, $"{key.Display} {Literals.Display(name, nameType)}");
    }

    /// <summary>Reads a key's argument, which is null if the overload has none.</summary>
    public static ServiceKey Read(Project project, ITypeSymbol type, IOperation? argument)
    {
        var key = Read(project, type, argument, followsMembers: true);
        return project.CanName(type) ? key : key with { Argument = null };
    }

    /// <summary>Whether the key is made on the spot, so that nothing else can ask for it.</summary>
    public static bool IsUnique(IOperation? argument) =>
        argument?.Bare() is IInvocationOperation { TargetMethod: { Name: "Unique" } method } && method.IsFromDo();

    /// <summary>The name in a key's argument, or the key itself if it is not made on the spot. Null for the unnamed key.</summary>
    public static IOperation? NameIn(IOperation? argument)
    {
        var value = argument?.Bare();
        if (value is IConversionOperation conversion && conversion.OperatorMethod.IsFromDo())
        {
            value = conversion.Operand.Bare();
        }

        return value is IInvocationOperation { TargetMethod.Name: "Named", Arguments: [var name] } call && call.TargetMethod.IsFromDo() ? name.Value
            : value is null || value.Type.IsDo("Key") || (value is IDefaultValueOperation && value.Type?.SpecialType != SpecialType.System_String) ? null
            : value;
    }

    private static ServiceKey Read(Project project, ITypeSymbol type, IOperation? argument, bool followsMembers)
    {
        if (NameIn(argument) is not { } value)
        {
            return Unnamed(type);
        }

        if (value is { ConstantValue: { HasValue: true, Value: { } constant }, Type: { } nameType })
        {
            var named = Named(type, constant, nameType);
            return project.CanName(nameType) ? named : named with { Argument = null };
        }

        var unknown = Unnamed(type) with { Argument = null, Name = null, MayBeUnnamed = value.Type.IsDo("NamedKey") && !IsUnique(value) };
        if (!followsMembers || value.Variable() is not { } member || !Project.IsFixed(member))
        {
            return unknown;
        }

        // A static constructor could set the member again, but then it would hardly have an initializer too.
        var key = project.InitializerOf(member) is { } initializer ? Read(project, type, initializer, followsMembers: false) : unknown;
        var reference = $"{member.ContainingType.Code()}.{member.EscapedName()}";
        return key.Argument is null && project.CanAccess(member) && project.CanName(member.ContainingType)
            ? key with { Argument = value.Type.IsDo("NamedKey") ? reference : $"Key<{key.Type}>.Named({reference})" }
            : key;
    }
}
