using Microsoft.CodeAnalysis.Diagnostics;

namespace Do.Generators;

/// <summary>Silences the warnings that a private <c>[Inject]</c> member is never set or called, since the compiler cannot see an accessor do so.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class InjectSuppressor : DiagnosticSuppressor
{
    private const string Reason = "Generated code sets or calls what is marked [Inject].";

    /// <inheritdoc/>
    public override ImmutableArray<SuppressionDescriptor> SupportedSuppressions { get; } =
        [new("DOS0002", "CS0649", Reason), new("DOS0003", "IDE0044", Reason), new("DOS0004", "IDE0051", Reason)];

    /// <inheritdoc/>
    public override void ReportSuppressions(SuppressionAnalysisContext context)
    {
        foreach (var diagnostic in context.ReportedDiagnostics)
        {
            // A member that is never read is unused all the same.
            if (diagnostic.Location.SourceTree is { } tree
                && context.GetSemanticModel(tree).GetDeclaredSymbol(tree.GetRoot(context.CancellationToken).FindNode(diagnostic.Location.SourceSpan), context.CancellationToken) is { } member
                && member.IsMarkedInject() && (diagnostic.Id != "IDE0051" || member is IMethodSymbol))
            {
                context.ReportSuppression(Suppression.Create(SupportedSuppressions.First(rule => rule.SuppressedDiagnosticId == diagnostic.Id), diagnostic));
            }
        }
    }
}
