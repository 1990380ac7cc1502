namespace Do.Generators;

internal static class ChainReader
{
    public static Composition Read(SemanticModel model, SyntaxNode declaration, CancellationToken token) => new(default, default);
}
