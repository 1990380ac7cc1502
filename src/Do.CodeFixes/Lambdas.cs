namespace Do.CodeFixes;

/// <summary>Reads and extends the parameters of lambdas and anonymous methods.</summary>
internal static class Lambdas
{
    public static SeparatedSyntaxList<ParameterSyntax> ParametersOf(AnonymousFunctionExpressionSyntax lambda) => lambda switch
    {
        SimpleLambdaExpressionSyntax simple => [simple.Parameter],
        ParenthesizedLambdaExpressionSyntax parenthesized => parenthesized.ParameterList.Parameters,
        _ => (lambda as AnonymousMethodExpressionSyntax)?.ParameterList?.Parameters ?? [],
    };

    /// <summary>A name for a new parameter, which hides nothing that the lambda could use.</summary>
    public static string FreeName(SemanticModel model, AnonymousFunctionExpressionSyntax lambda, string stem)
    {
        var taken = new HashSet<string>(lambda.DescendantTokens().Select(token => token.ValueText));
        var name = stem;
        for (var number = 2; taken.Contains(name) || !model.LookupSymbols(lambda.SpanStart, name: name).IsEmpty; number++)
        {
            name = $"{stem}{number}";
        }

        return name;
    }
}
