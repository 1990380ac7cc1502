namespace Do.Generators;

/// <summary>What the open generics of a compilation are closed over.</summary>
internal sealed class Closings(List<OpenGeneric> opens)
{
    private readonly Dictionary<string, Result> _results = opens.GroupBy(open => open.Identity).ToDictionary(same => same.Key, _ => new Result());

    public List<OpenGeneric> Opens { get; } = opens;

    /// <summary>The code that was searched.</summary>
    public List<ICodeIndex> Code { get; } = [];

    public Result this[OpenGeneric open] => _results.TryGetValue(open.Identity, out var result) ? result : new();

    public sealed class Result
    {
        public Dictionary<Term, Closing> Closed { get; } = [];

        /// <summary>The start of a chain of ever larger types, if there is one.</summary>
        public string? Endless { get; set; }

        /// <summary>The assembly that closes the service at run time, if one does.</summary>
        public string? ClosedAtRunTimeBy { get; set; }

        public IEnumerable<Closing> InOrder => Closed.Values.OrderBy(closing => closing.Term.Text, StringComparer.Ordinal);
    }
}

/// <summary>One closed type of an open generic.</summary>
/// <param name="Term">The closed service.</param>
/// <param name="Service">Its symbol, or null if it is made of a type that the project does not reference.</param>
/// <param name="Implementation">Null if the type is left out.</param>
/// <param name="Cause">The use that led to it.</param>
internal sealed record Closing(Term Term, ITypeSymbol? Service, INamedTypeSymbol? Implementation, Mention Cause);
