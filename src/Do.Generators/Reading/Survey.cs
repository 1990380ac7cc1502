using System.Runtime.CompilerServices;

namespace Do.Generators;

/// <summary>What is worked out once for a whole compilation, and only if a call asks. Any thread may use it.</summary>
/// <param name="compilation">The compilation.</param>
/// <param name="pages">Its Razor files, for a compilation that does not have their code yet.</param>
internal sealed class Survey(Compilation compilation, ImmutableArray<Page> pages)
{
    private static readonly ConditionalWeakTable<Compilation, Survey> _all = new();

    private readonly object _gate = new();
    private Uses? _uses;
    private Closings? _closings;

    public Compilation Compilation { get; } = compilation;

    /// <summary>The same code, with the private and internal members of other assemblies imported.</summary>
    public Survey Twin => LazyInitializer.EnsureInitialized(
        ref field!, () => new(Compilation.WithOptions(Compilation.Options.WithMetadataImportOptions(MetadataImportOptions.All)), []))!;

    public static Survey Of(Compilation compilation) => _all.GetValue(compilation, key => new(key, []));

    /// <summary>Answers a question about what the project and its references say.</summary>
    public T Ask<T>(Func<Uses, T> question)
    {
        lock (_gate)
        {
            return question(_uses ??= new(this, pages));
        }
    }

    public Closings Closings(CancellationToken token) => Ask(uses => _closings ??= new Closer(uses, OpenGeneric.All(Compilation, uses), token).Run());
}
