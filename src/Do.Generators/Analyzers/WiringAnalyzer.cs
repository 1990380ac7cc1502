using System.Collections.Concurrent;
using Microsoft.CodeAnalysis.Diagnostics;

namespace Do.Generators;

/// <summary>Reports each wired call that the generator does not replace, or that does less than it seems to.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class WiringAnalyzer : DiagnosticAnalyzer
{
    /// <inheritdoc/>
    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics { get; } =
    [
        Rules.TypeParameter, Rules.Inaccessible, Rules.Abstract, Rules.Ambiguous, Rules.Unsuppliable, Rules.Arguments, Rules.NotGenerated,
        Rules.Types, Rules.Endless, Rules.ClosedAtRunTime, Rules.NotClosed, Rules.NoMatch, Rules.Skipped, Rules.ReferenceAssembly,
    ];

    /// <inheritdoc/>
    public override void Initialize(AnalysisContext context)
    {
        context.EnableConcurrentExecution();
        context.ConfigureGeneratedCodeAnalysis(GeneratedCodeAnalysisFlags.Analyze | GeneratedCodeAnalysisFlags.ReportDiagnostics);
        context.RegisterCompilationStartAction(start =>
        {
            // An editor's generated code lags behind the typing, so what is compared with it waits for a build.
            var (sites, delegates) = (new ConcurrentQueue<(IInvocationOperation Call, Site? Site)>(), new ConcurrentQueue<Diagnostic>());
            start.RegisterOperationAction(call => CheckCall(call, sites), OperationKind.Invocation);
            start.RegisterOperationAction(reference => CheckReference(reference, delegates), OperationKind.MethodReference);
            start.RegisterCompilationEndAction(end => delegates
                .Concat(GeneratedCheck.Problems(end.Compilation, sites, end.CancellationToken))
                .Concat(UpstreamCheck.Problems(end.Compilation, sites.Select(read => read.Site).OfType<FamilySite>(), end.CancellationToken))
                .ToList().ForEach(end.ReportDiagnostic));
        });
    }

    private static void CheckCall(OperationAnalysisContext context, ConcurrentQueue<(IInvocationOperation, Site?)> sites)
    {
        var call = (IInvocationOperation)context.Operation;
        if (!Verbs.NeedsGenerator(call.TargetMethod) || call.Syntax is not InvocationExpressionSyntax)
        {
            return;
        }

        var obstacles = new Obstacles(new(call.SemanticModel!));
        var site = SiteReader.Read(obstacles, call, context.CancellationToken);
        if (obstacles.IsBroken)
        {
            return;
        }

        if (obstacles.First is var (rule, reason))
        {
            context.ReportDiagnostic(Suggestion.Explain(rule, call, reason, obstacles.Culprit));
            return;
        }

        sites.Enqueue((call, site));
        foreach (var (warning, message) in obstacles.Warnings.Distinct())
        {
            context.ReportDiagnostic(Diagnostic.Create(warning, Verbs.LocationOf(call), message));
        }
    }

    private static void CheckReference(OperationAnalysisContext context, ConcurrentQueue<Diagnostic> delegates)
    {
        if (Verbs.NeedsGenerator(((IMethodReferenceOperation)context.Operation).Method))
        {
            delegates.Enqueue(Suggestion.Explain(Rules.NotGenerated, context.Operation, "it is made into a delegate, and only a direct call can be wired"));
        }
    }
}
