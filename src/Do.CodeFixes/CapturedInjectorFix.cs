using System.Composition;
using Microsoft.CodeAnalysis.CodeActions;
using Microsoft.CodeAnalysis.CodeFixes;

namespace Do.CodeFixes;

/// <summary>Has a provider use its parameter in place of a captured injector, and names the parameter if it is a discard.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp), Shared]
public sealed class CapturedInjectorFix : CodeFixProvider
{
    private const string Title = "Use the provider's parameter";

    /// <inheritdoc/>
    public override ImmutableArray<string> FixableDiagnosticIds { get; } = ["DO0012"];

    /// <inheritdoc/>
    public override FixAllProvider GetFixAllProvider() =>
        FixAllProvider.Create(async (context, document, diagnostics) => await FixAsync(document, diagnostics, context.CancellationToken).ConfigureAwait(false));

    /// <inheritdoc/>
    public override Task RegisterCodeFixesAsync(CodeFixContext context)
    {
        context.RegisterCodeFix(CodeAction.Create(Title, token => FixAsync(context.Document, context.Diagnostics, token), Title), context.Diagnostics);
        return Task.CompletedTask;
    }

    private static async Task<Document> FixAsync(Document document, ImmutableArray<Diagnostic> diagnostics, CancellationToken token)
    {
        var model = (await document.GetSemanticModelAsync(token).ConfigureAwait(false))!;
        var root = await model.SyntaxTree.GetRootAsync(token).ConfigureAwait(false);
        var changes = new Dictionary<SyntaxNode, SyntaxNode>();
        foreach (var uses in diagnostics.GroupBy(diagnostic => diagnostic.AdditionalLocations[0].SourceSpan))
        {
            if (root.FindNode(uses.Key, getInnermostNodeForTie: true) is not AnonymousFunctionExpressionSyntax lambda || Lambdas.ParametersOf(lambda) is not [var parameter, ..])
            {
                continue;
            }

            var name = parameter.Identifier.Text;
            if (name == "_" && !IsUsed(model, lambda, parameter))
            {
                name = Lambdas.FreeName(model, lambda, "i");
                changes[parameter] = parameter.WithIdentifier(SyntaxFactory.Identifier(name).WithTriviaFrom(parameter.Identifier));
            }

            foreach (var use in uses.Select(diagnostic => root.FindNode(diagnostic.Location.SourceSpan, getInnermostNodeForTie: true)))
            {
                changes[use] = SyntaxFactory.IdentifierName(name).WithTriviaFrom(use);
            }
        }

        return document.WithSyntaxRoot(root.ReplaceNodes(changes.Keys, (original, _) => changes[original]));
    }

    // A lone underscore is an ordinary parameter, which the body may read.
    private static bool IsUsed(SemanticModel model, AnonymousFunctionExpressionSyntax lambda, ParameterSyntax parameter) =>
        lambda.Body.DescendantNodesAndSelf().OfType<IdentifierNameSyntax>().Any(
            name => name.Identifier.Text == "_" && SymbolEqualityComparer.Default.Equals(model.GetSymbolInfo(name).Symbol, model.GetDeclaredSymbol(parameter)));
}
