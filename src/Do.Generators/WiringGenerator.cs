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
        var sites = context.SyntaxProvider
            .CreateSyntaxProvider(static (node, _) => Verbs.IsCandidate(node), ReadSite)
            .Where(static site => site is not null)
            .Collect()
            .Select(static (all, _) => new EquatableArray<Site>(all!));

        var isEnabled = context.ParseOptionsProvider.Select(static (options, _) => IsEnabled(options));

        var isOptimized = context.CompilationProvider.Select(static (compilation, _) => compilation.Options.OptimizationLevel == OptimizationLevel.Release);
        context.RegisterSourceOutput(sites.Combine(isOptimized).Combine(isEnabled), static (output, input) =>
        {
            if (input is (({ Count: > 0 } sites, var isOptimized), true))
            {
                output.AddSource("Wiring.g.cs", SourceText.From(FileWriter.Write(sites, isOptimized), Encoding.UTF8));
            }
        });
    }

    /// <summary>Whether the project can compile interceptors. If not, lambdas still work, and the analyzer reports wired calls.</summary>
    internal static bool IsEnabled(ParseOptions options) =>
        options is CSharpParseOptions { LanguageVersion: >= LanguageVersion.CSharp11 }
        && options.Features.TryGetValue("InterceptorsNamespaces", out var namespaces)
        && namespaces.Split(';').Any(name => name.Trim() is FileWriter.Namespace or "Do");

    private static Site? ReadSite(GeneratorSyntaxContext context, CancellationToken token) =>
        context.SemanticModel.GetOperation(context.Node, token) is IInvocationOperation call
            ? SiteReader.Read(new(new(context.SemanticModel)), call, token)
            : null;
}
