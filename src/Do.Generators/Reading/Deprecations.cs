namespace Do.Generators;

/// <summary>
/// Warns of an obsolete or experimental constructor or member at the call that wires it, as the compiler would if the user
/// had written the code. The IDs are the compiler's or the attribute's own, which only a generator may report.
/// </summary>
internal static class Deprecations
{
    public static IEnumerable<Diagnostic> Of(IInvocationOperation call, List<ISymbol> used, CancellationToken token) =>
        from symbol in used.SelectMany(symbol => new[] { symbol, (symbol as IPropertySymbol)?.SetMethod }).OfType<ISymbol>()
            .Select(symbol => symbol.OriginalDefinition).Distinct(SymbolEqualityComparer.Default)
        from attribute in symbol.GetAttributes()
        let warning = Describe(attribute, symbol.ToDisplayString(SymbolDisplayFormat.CSharpErrorMessageFormat))
        where warning is not null && !IsInside(call.SemanticModel!.GetEnclosingSymbol(call.Syntax.SpanStart, token), attribute.AttributeClass!.Name)
        let level = warning.Value.Severity == DiagnosticSeverity.Error ? 0 : 1
        select Diagnostic.Create(
            warning.Value.Id, "Compiler", warning.Value.Message, warning.Value.Severity, warning.Value.Severity, isEnabledByDefault: true, level, location: Verbs.LocationOf(call));

    private static (string Id, string Message, DiagnosticSeverity Severity)? Describe(AttributeData attribute, string name)
    {
        var text = attribute.ConstructorArguments is [{ Kind: TypedConstantKind.Primitive, Value: string first }, ..] ? first : null;
        if (attribute.AttributeClass.Is("System.Diagnostics.CodeAnalysis", "ExperimentalAttribute"))
        {
            return (Valid(text) ?? "CS9204", $"'{name}' is experimental, and may change or go. Suppress this diagnostic to use it.", DiagnosticSeverity.Error);
        }

        if (!attribute.AttributeClass.Is("System", "ObsoleteAttribute") || attribute.ConstructorArguments is [_, { Value: true }])
        {
            return null;
        }

        var id = Valid(attribute.NamedArguments.FirstOrDefault(pair => pair.Key == "DiagnosticId").Value.Value as string);
        return (id ?? (text is null ? "CS0612" : "CS0618"), $"'{name}' is obsolete{(text is null ? "" : $": '{text}'")}", DiagnosticSeverity.Warning);
    }

    private static string? Valid(string? id) => SyntaxFacts.IsValidIdentifier(id) ? id : null;

    // Code that is itself obsolete or experimental may use such code freely.
    private static bool IsInside(ISymbol? symbol, string attribute) => symbol is not null
        && (symbol.GetAttributes().Any(other => other.AttributeClass?.Name == attribute) || IsInside((symbol as IMethodSymbol)?.AssociatedSymbol ?? symbol.ContainingSymbol, attribute));
}
