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

        // Unlike ForAttributeWithMetadataName, this shares its semantic model with the sites, so a composition is bound once.
        var compositions = context.SyntaxProvider
            .CreateSyntaxProvider(static (node, _) => MayMarkComposition(node), static (marked, token) => ChainReader.Read(marked.SemanticModel, marked.Node, token))
            .Collect()
            .Select(static (all, _) => new EquatableArray<Composition>(all));

        var isEnabled = context.ParseOptionsProvider.Select(static (options, _) => IsEnabled(options));

        context.RegisterSourceOutput(sites.Combine(compositions).Combine(isEnabled), static (output, input) =>
        {
            if (input is (({ Count: > 0 } sites, var compositions), true))
            {
                output.AddSource("Wiring.g.cs", SourceText.From(FileWriter.Write(sites, compositions), Encoding.UTF8));
            }
        });
    }

    /// <summary>Whether the project can compile interceptors. If not, lambdas still work, and the analyzer reports wired calls.</summary>
    internal static bool IsEnabled(ParseOptions options) =>
        options is CSharpParseOptions { LanguageVersion: >= LanguageVersion.CSharp11 }
        && options.Features.TryGetValue("InterceptorsNamespaces", out var namespaces)
        && namespaces.Split(';').Any(name => name.Trim() is FileWriter.Namespace or "Do");

    private static bool MayMarkComposition(SyntaxNode node) =>
        node is AttributeSyntax attribute && attribute.Name.GetLastToken().ValueText is "Composition" or "CompositionAttribute";

    private static Site? ReadSite(GeneratorSyntaxContext context, CancellationToken token) =>
        context.SemanticModel.GetOperation(context.Node, token) is IInvocationOperation call
            ? SiteReader.Read(new(new(context.SemanticModel)), call, token)
            : null;
}
