using System.Globalization;

namespace Do.Generators;

/// <summary>Writes constants as C#.</summary>
internal static class Literals
{
    /// <summary>An expression of exactly the given type.</summary>
    public static string Of(object? value, ITypeSymbol type) => value switch
    {
        null => $"default({type.Code()})",
        string or int or bool or char when type.SpecialType is not SpecialType.None and not SpecialType.System_Object && IsOwnType(value, type) => Of(value),
        _ => $"({type.Code()})({Of(value)})",
    };

    /// <summary>A name as messages show it.</summary>
    public static string Display(object value, ITypeSymbol type) =>
        type.TypeKind == TypeKind.Enum && type.GetMembers().OfType<IFieldSymbol>().FirstOrDefault(field => value.Equals(field.ConstantValue)) is { } member
            ? $"{type.Name}.{member.Name}"
            : Primitive(value);

    public static string Quote(string text) => Primitive(text);

    private static bool IsOwnType(object value, ITypeSymbol type) => value is not int || type.SpecialType == SpecialType.System_Int32;

    private static string Of(object value) => value switch
    {
        double.NaN or float.NaN => $"{Keyword(value)}.NaN",
        double.PositiveInfinity or float.PositiveInfinity => $"{Keyword(value)}.PositiveInfinity",
        double.NegativeInfinity or float.NegativeInfinity => $"{Keyword(value)}.NegativeInfinity",
        double number => $"{number.ToString("G17", CultureInfo.InvariantCulture)}D",
        float number => $"{number.ToString("G9", CultureInfo.InvariantCulture)}F",
        decimal => $"{Primitive(value)}M",
        DateTime time => $"new global::System.DateTime({Primitive(time.Ticks)})",
        _ => Primitive(value),
    };

    private static string Keyword(object value) => value is float ? "float" : "double";

    private static string Primitive(object value) => SymbolDisplay.FormatPrimitive(value, quoteStrings: true, useHexadecimalNumbers: false) ?? "";
}
