using System.Text;

namespace Do;

/// <summary>Makes display names. This is the only file of the package that touches <c>System.Type</c>, and only for its text.</summary>
internal static class TypeNames
{
#pragma warning disable RS0030
    public static string Of<T>() => typeof(T).ToString();

    public static string OfInstance(object instance, bool qualified = false) => Format(instance.GetType().ToString(), qualified);
#pragma warning restore RS0030

    /// <summary>Turns the runtime's <c>Shop.Repo`1[Shop.Order]</c> into <c>Repo&lt;Order&gt;</c>.</summary>
    public static string Format(string runtimeName, bool qualified)
    {
        var text = new StringBuilder();
        var rest = runtimeName.AsSpan();
        while (!rest.IsEmpty)
        {
            var length = rest.IndexOfAny('[', ']', ',') switch
            {
                < 0 => rest.Length,
                0 when rest is ['[', ']' or ',' or '*', ..] => rest.IndexOf(']') + 1,
                0 => 1,
                var end => end,
            };
            text.Append(rest[..length] switch
            {
                "[" => "<",
                "]" => ">",
                "," => ", ",
                ['[', ..] rank => rank.ToString(),
                var name => FormatOne(name.ToString(), qualified),
            });
            rest = rest[length..];
        }

        return text.ToString();
    }

    private static string FormatOne(string name, bool qualified)
    {
        var parts = name.Split('.', '+');
        return Keyword(name) ?? (qualified ? string.Join('.', parts.Select(Undecorate)) : Undecorate(parts[^1]));
    }

    // Drops the arity of a generic type, and the prefix that the compiler gives a file-local one.
    private static string Undecorate(string part)
    {
        var name = part.Split('`')[0];
        return name.StartsWith('<') && name.IndexOf("__", StringComparison.Ordinal) is > 0 and var at ? name[(at + 2)..] : name;
    }

    private static string? Keyword(string name) => name switch
    {
        "System.Boolean" => "bool",
        "System.Byte" => "byte",
        "System.Char" => "char",
        "System.Decimal" => "decimal",
        "System.Double" => "double",
        "System.Int32" => "int",
        "System.Int64" => "long",
        "System.Object" => "object",
        "System.Single" => "float",
        "System.String" => "string",
        _ => null,
    };
}
