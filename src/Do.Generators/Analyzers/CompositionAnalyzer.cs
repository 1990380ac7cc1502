using Microsoft.CodeAnalysis.Diagnostics;

namespace Do.Generators;

/// <summary>Reports the missing services, duplicates, cycles and captive dependencies of each <c>[Composition]</c>.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class CompositionAnalyzer : DiagnosticAnalyzer
{
    /// <inheritdoc/>
    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics { get; } = [Rules.Missing, Rules.Duplicate, Rules.Cycle, Rules.Captive];

    /// <inheritdoc/>
    public override void Initialize(AnalysisContext context)
    {
        context.EnableConcurrentExecution();
        context.ConfigureGeneratedCodeAnalysis(GeneratedCodeAnalysisFlags.None);
        context.RegisterCompilationStartAction(start =>
        {
            var survey = new CompositionSurvey();
            start.RegisterSyntaxNodeAction(node => survey.AddAttribute(node.SemanticModel, node.Node, node.CancellationToken), SyntaxKind.Attribute);
            start.RegisterOperationAction(call => survey.AddCall((IInvocationOperation)call.Operation, call.CancellationToken), OperationKind.Invocation);
            start.RegisterCompilationEndAction(end => survey.Problems().ForEach(end.ReportDiagnostic));
        });
    }
}
