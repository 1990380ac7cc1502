using Microsoft.CodeAnalysis.Diagnostics;

namespace Do.Generators;

/// <summary>Silences the compiler's warning that the default value of a lambda's parameter is lost, where <c>Call</c> does use it.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class DefaultValueSuppressor : DiagnosticSuppressor
{
    private static readonly SuppressionDescriptor _rule = new("DOS0001", "CS9099", "Call passes the default value when the service is not registered.");

    /// <inheritdoc/>
    public override ImmutableArray<SuppressionDescriptor> SupportedSuppressions { get; } = [_rule];

    /// <inheritdoc/>
    public override void ReportSuppressions(SuppressionAnalysisContext context)
    {
        foreach (var diagnostic in context.ReportedDiagnostics)
        {
            if (diagnostic.Location.SourceTree is { } tree
                && tree.GetRoot(context.CancellationToken).FindNode(diagnostic.Location.SourceSpan).FirstAncestorOrSelf<LambdaExpressionSyntax>() is { } lambda
                && context.GetSemanticModel(tree).GetOperation(lambda, context.CancellationToken)?.Parent?.Parent is IArgumentOperation { Parameter: { Name: "method" } parameter }
                && parameter.ContainingType.IsDo("CallExtensions"))
            {
                context.ReportSuppression(Suppression.Create(_rule, diagnostic));
            }
        }
    }
}
