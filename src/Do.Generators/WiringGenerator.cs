using System.Text;
using Microsoft.CodeAnalysis.Text;

namespace Do.Generators;

/// <summary>Replaces wired calls with code that calls constructors, and declares what providers invoke.</summary>
[Generator(LanguageNames.CSharp)]
public sealed class WiringGenerator : IIncrementalGenerator
{
    /// <inheritdoc/>
    public void Initialize(IncrementalGeneratorInitializationContext context)
    {
        var calls = context.SyntaxProvider.CreateSyntaxProvider(static (node, _) => Verbs.IsCandidate(node), static (call, _) => call.Node).Collect();
        var pages = context.AdditionalTextsProvider.Where(Page.IsRazor).Select(Page.Read).Collect();

        // Any edit may change what a call means, so all are read again. The result is only text, and is written again only if it differs.
        var readings = calls.Combine(pages).Combine(context.CompilationProvider)
            .Select(static (input, token) => Read(new(new Survey(input.Right, input.Left.Right)), input.Left.Left, token));

        var isOptimized = context.CompilationProvider.Select(static (compilation, _) => compilation.Options.OptimizationLevel == OptimizationLevel.Release);
        context.RegisterSourceOutput(readings.Select(static (reading, _) => reading.Sites).Combine(isOptimized), static (output, input) =>
        {
            if (input is ({ Count: > 0 } sites, var isOptimized))
            {
                output.AddSource(FileWriter.FileName, SourceText.From(FileWriter.Write(sites, isOptimized), Encoding.UTF8));
            }
        });
        context.RegisterSourceOutput(readings.SelectMany(static (reading, _) => reading.Warnings), static (output, warning) => output.ReportDiagnostic(warning));
    }

    /// <summary>Whether the project can compile interceptors. If not, lambdas still work, and the analyzer reports wired calls.</summary>
    internal static bool IsEnabled(ParseOptions options) =>
        options is CSharpParseOptions { LanguageVersion: >= LanguageVersion.CSharp11 }
        && options.Features.TryGetValue("InterceptorsNamespaces", out var namespaces)
        && namespaces.Split(';').Any(name => name.Trim() is FileWriter.Namespace or "Do");

    private static (EquatableArray<Site> Sites, EquatableArray<Diagnostic> Warnings) Read(Project project, ImmutableArray<SyntaxNode> calls, CancellationToken token)
    {
        var (sites, warnings) = (new List<Site>(), new List<Diagnostic>());
        foreach (var node in calls.Where(node => IsEnabled(node.SyntaxTree.Options)))
        {
            var obstacles = new Obstacles(project);
            if (project.OperationOf(node, token) is IInvocationOperation call && SiteReader.Read(obstacles, call, token) is { } site)
            {
                sites.Add(site);
                warnings.AddRange(Deprecations.Of(call, obstacles.Used, token));
            }
        }

        return (new(sites), new(warnings));
    }
}
