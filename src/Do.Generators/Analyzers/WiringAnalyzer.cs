using System.Collections.Concurrent;
using Microsoft.CodeAnalysis.Diagnostics;

namespace Do.Generators;

/// <summary>Reports each wired call that the generator does not replace, and which would throw at run time.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class WiringAnalyzer : DiagnosticAnalyzer
{
    /// <inheritdoc/>
    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics { get; } =
        [Rules.TypeParameter, Rules.Inaccessible, Rules.Abstract, Rules.Ambiguous, Rules.Unsuppliable, Rules.Arguments, Rules.NotGenerated];

    /// <inheritdoc/>
    public override void Initialize(AnalysisContext context)
    {
        context.EnableConcurrentExecution();
        context.ConfigureGeneratedCodeAnalysis(GeneratedCodeAnalysisFlags.Analyze | GeneratedCodeAnalysisFlags.ReportDiagnostics);
        context.RegisterCompilationStartAction(start =>
        {
            // An editor's generated code lags behind the typing, so these wait for a build.
            var unwired = new ConcurrentQueue<Diagnostic>();
            start.RegisterOperationAction(call => CheckCall(call, unwired), OperationKind.Invocation);
            start.RegisterOperationAction(reference => CheckReference(reference, unwired), OperationKind.MethodReference);
            start.RegisterCompilationEndAction(end => unwired.ToList().ForEach(end.ReportDiagnostic));
        });
    }

    private static void CheckCall(OperationAnalysisContext context, ConcurrentQueue<Diagnostic> unwired)
    {
        var call = (IInvocationOperation)context.Operation;
        if (!Verbs.NeedsGenerator(call.TargetMethod) || call.Syntax is not InvocationExpressionSyntax syntax)
        {
            return;
        }

        var obstacles = new Obstacles(new(call.SemanticModel!));
        SiteReader.Read(obstacles, call, context.CancellationToken);
        Diagnostic Explain(DiagnosticDescriptor rule, string reason) => Diagnostic.Create(
            rule, Verbs.LocationOf(call), Describe(call.TargetMethod), reason, Suggestion.For(obstacles.Project, call.TargetMethod, call));

        if (obstacles is { IsBroken: false, First: var (rule, reason) })
        {
            context.ReportDiagnostic(Explain(rule, reason));
        }
        else if (!obstacles.IsBroken && call.SemanticModel.GetInterceptorMethod(syntax, context.CancellationToken) is null)
        {
            unwired.Enqueue(Explain(Rules.NotGenerated, WiringGenerator.IsEnabled(syntax.SyntaxTree.Options)
                ? "the call, or a type that it needs, comes from another source generator, whose output Do's cannot see"
                : $"it takes C# 11 or later, and {FileWriter.Namespace} in the project's InterceptorsNamespaces, which the package's build assets add"));
        }
    }

    private static void CheckReference(OperationAnalysisContext context, ConcurrentQueue<Diagnostic> unwired)
    {
        var reference = (IMethodReferenceOperation)context.Operation;
        if (Verbs.NeedsGenerator(reference.Method))
        {
            unwired.Enqueue(Diagnostic.Create(
                Rules.NotGenerated, reference.Syntax.GetLocation(), Describe(reference.Method),
                "it is made into a delegate, and only a direct call can be wired", Suggestion.For(new(reference.SemanticModel!), reference.Method, null)));
        }
    }

    private static string Describe(IMethodSymbol method) =>
        method.Name == "Call" ? "Call" : $"{method.Name}<{string.Join(", ", method.TypeArguments.Select(Symbols.Display))}>";
}
