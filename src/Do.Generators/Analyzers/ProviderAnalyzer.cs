using Microsoft.CodeAnalysis.Diagnostics;

namespace Do.Generators;

/// <summary>Warns of providers that compile and do something other than what was meant.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class ProviderAnalyzer : DiagnosticAnalyzer
{
    /// <inheritdoc/>
    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics { get; } = [Rules.CapturedInjector, Rules.TaskAsService];

    /// <inheritdoc/>
    public override void Initialize(AnalysisContext context)
    {
        context.EnableConcurrentExecution();
        context.ConfigureGeneratedCodeAnalysis(GeneratedCodeAnalysisFlags.None);
        context.RegisterOperationAction(Check, OperationKind.Invocation);
    }

    private static void Check(OperationAnalysisContext context)
    {
        var call = (IInvocationOperation)context.Operation;
        if (Verbs.OverloadOf(call.TargetMethod) is not { IsWired: false } overload)
        {
            return;
        }

        // Whoever writes the task's type out means it.
        if (overload.Form == ProviderForm.Lambda && call.TargetMethod.TypeArguments[0] is var type && IsTask(type)
            && Verbs.NameOf(call.Syntax) is not GenericNameSyntax && call.Argument("provider") is { } provider)
        {
            context.ReportDiagnostic(Diagnostic.Create(Rules.TaskAsService, provider.Syntax.GetLocation(), type.Display()));
        }

        // Another injector than the one that is being registered on may well be meant.
        if (Verbs.LambdaOf(call) is { } lambda && call.Argument("injector")?.Bare() is { } receiver && receiver.Variable() is { } injector)
        {
            foreach (var use in lambda.Body.Descendants().Where(use => injector.IsSameAs(use.Variable()) && IsForServices(use, lambda)))
            {
                context.ReportDiagnostic(Diagnostic.Create(Rules.CapturedInjector, use.Syntax.GetLocation(), [lambda.Syntax.GetLocation()], use.Syntax));
            }
        }
    }

    private static bool IsTask(ITypeSymbol type) =>
        type.Name is "Task" or "ValueTask" && type.ContainingNamespace?.ToDisplayString() == "System.Threading.Tasks";

    // Comparing it, or shutting it down, is no mistake. A provider inside this one answers for its own body.
    private static bool IsForServices(IOperation use, IAnonymousFunctionOperation lambda) =>
        !use.AncestorsBelow(lambda).Any(ancestor => ancestor is IInvocationOperation inner && Verbs.OverloadOf(inner.TargetMethod) is not null)
        && (use.VerbCalledOn() is { } verb
            ? Verbs.Resolves(verb.TargetMethod) || verb.TargetMethod.Name == "CreateScope"
            : use.Outermost().Parent is IArgumentOperation or IConditionalAccessOperation
                || (use.Parent is IMethodReferenceOperation reference && Verbs.Resolves(reference.Method)));
}
