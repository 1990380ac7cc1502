namespace Do.Generators;

/// <summary>Declares the small classes that one construction calls. Most hold an <c>UnsafeAccessor</c>, which reaches a private member without reflection.</summary>
internal sealed class Helpers
{
    private const string Accessor = "global::System.Runtime.CompilerServices.UnsafeAccessor";

    private readonly List<string> _declarations = [];

    public EquatableArray<string> Declarations => new(_declarations);

    public static string Modifier(IParameterSymbol parameter) => parameter.RefKind switch
    {
        RefKind.In => "in ",
        RefKind.RefReadOnlyParameter => "ref readonly ",
        _ => "",
    };

    /// <summary>Returns the name of a class with these members. Equal classes get equal names.</summary>
    /// <param name="generic">Its type parameters and constraints.</param>
    /// <param name="members">Its members, a line each.</param>
    public string Declare(string generic, params string[] members)
    {
        var body = $"{generic}\n{{\n{string.Concat(members.Select(member => $"    {member}\n"))}}}";
        var name = $"Helper_{Hash.Text(body)}";
        _declarations.Add($"file static class {name}{body}");
        return name;
    }

    /// <summary>What stands before the constructor's arguments.</summary>
    public string Constructor(IMethodSymbol constructor)
    {
        var definition = constructor.OriginalDefinition;
        var parameters = string.Join(", ", definition.Parameters.Select(parameter => $"{Modifier(parameter)}{parameter.Type.Code()} p{parameter.Ordinal}"));
        return $"{For(constructor, $"[{Accessor}({Accessor}Kind.Constructor)]", $"public static extern {definition.ContainingType.Code()} New({parameters});")}.New";
    }

    /// <summary>The start of a call that takes the target and the value.</summary>
    public string Setter(ISymbol member)
    {
        var definition = member.OriginalDefinition;
        var byReference = member.ContainingType.IsValueType ? "ref " : "";
        var (target, type) = ($"{byReference}{definition.ContainingType.Code()} target", InputReader.TypeOf(definition).Code());
        var helper = definition is IPropertySymbol { SetMethod: { } setter }
            ? For(member, Attribute("Method", setter), $"public static extern void Set({target}, {type} value);")
            : For(
                member,
                Attribute("Field", definition),
                $"private static extern ref {type} Field({target});",
                $"public static void Set({target}, {type} value) => Field({byReference}target) = value;");
        return $"{helper}.Set({byReference}";
    }

    private static string Attribute(string kind, ISymbol member) => $"[{Accessor}({Accessor}Kind.{kind}, Name = {Literals.Quote(member.MetadataName)})]";

    private static string Constraints(ITypeParameterSymbol parameter)
    {
        string?[] all =
        [
            parameter.HasUnmanagedTypeConstraint ? "unmanaged" : parameter.HasValueTypeConstraint ? "struct" : parameter.HasReferenceTypeConstraint ? "class" : null,
            .. parameter.ConstraintTypes.OrderBy(type => type.TypeKind != TypeKind.Class).Select(Symbols.Code),
            parameter.HasConstructorConstraint ? "new()" : null,
        ];
        return string.Join(", ", all.OfType<string>()) is { Length: > 0 } list ? $" where {parameter.Code()} : {list}" : "";
    }

    private static string List(ImmutableArray<ITypeSymbol> types) => types.IsEmpty ? "" : $"<{string.Join(", ", types.Select(Symbols.Code))}>";

    // The runtime matches the member's signature as it is declared, so the class has the type parameters of the member's own.
    private string For(ISymbol member, params string[] members)
    {
        var parameters = member.ContainingType.OriginalDefinition.AllTypeArguments();
        var name = Declare(List(parameters) + string.Concat(parameters.Cast<ITypeParameterSymbol>().Select(Constraints)), members);
        return name + List(member.ContainingType.AllTypeArguments());
    }
}
