using System.Composition;
using Microsoft.CodeAnalysis.CodeActions;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.Simplification;

namespace Do.CodeFixes;

/// <summary>Makes a provider that returns a task an async provider, by giving it the token parameter.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp), Shared]
public sealed class AsyncProviderFix : CodeFixProvider
{
    private const string Title = "Make it an async provider";

    /// <inheritdoc/>
    public override ImmutableArray<string> FixableDiagnosticIds { get; } = ["DO0013"];

    /// <inheritdoc/>
    public override FixAllProvider GetFixAllProvider() => WellKnownFixAllProviders.BatchFixer;

    /// <inheritdoc/>
    public override async Task RegisterCodeFixesAsync(CodeFixContext context)
    {
        var model = (await context.Document.GetSemanticModelAsync(context.CancellationToken).ConfigureAwait(false))!;
        var root = await model.SyntaxTree.GetRootAsync(context.CancellationToken).ConfigureAwait(false);
        if (root.FindNode(context.Span, getInnermostNodeForTie: true) is LambdaExpressionSyntax lambda
            && model.GetSymbolInfo(lambda, context.CancellationToken).Symbol is IMethodSymbol { ReturnType.MetadataName: "Task`1" })
        {
            context.RegisterCodeFix(
                CodeAction.Create(Title, _ => Task.FromResult(context.Document.WithSyntaxRoot(root.ReplaceNode(lambda, WithToken(model, lambda)))), Title),
                context.Diagnostics);
        }
    }

    private static ParenthesizedLambdaExpressionSyntax WithToken(SemanticModel model, LambdaExpressionSyntax lambda)
    {
        var first = Lambdas.ParametersOf(lambda)[0];
        var token = SyntaxFactory.Parameter(SyntaxFactory.Identifier(Lambdas.FreeName(model, lambda, "cancellationToken")));
        if (first.Type is not null)
        {
            token = token.WithType(SyntaxFactory.ParseTypeName("global::System.Threading.CancellationToken ").WithAdditionalAnnotations(Simplifier.Annotation));
        }

        return lambda is ParenthesizedLambdaExpressionSyntax parenthesized
            ? parenthesized.AddParameterListParameters(token)
            : SyntaxFactory.ParenthesizedLambdaExpression(
                lambda.Modifiers, SyntaxFactory.ParameterList([first.WithoutTrivia(), token]).WithTriviaFrom(first), lambda.ArrowToken, lambda.Block, lambda.ExpressionBody);
    }
}
