using Do.CompilerServices;

namespace Do;

/// <summary>A call site's entry in generated code. It is read only when asked for, so that registering does not pay for it.</summary>
internal readonly record struct Declaration(WiringTable? Table, int Site)
{
    public bool IsInert => Table?.IsInert(Site) == true;

    /// <summary>All that the provider invokes, or null if there may be more.</summary>
    public Dependency[]? Complete() => Read() is { } needs && Array.TrueForAll(needs, need => need.IsKnown) ? Convert(needs) : null;

    public Dependency[] Known() => Convert(Read() ?? []);

    private static Dependency[] Convert(Need[] needs) => [.. needs.Where(need => need.IsKnown).Select(need => need.Dependency).Distinct()];

    private Need[]? Read()
    {
        try
        {
            return Table?.Needs(Site);
        }
        catch (TypeInitializationException)
        {
            // A key is a static field of a class that failed to initialize. Running the provider reports that, with its path.
            return null;
        }
    }
}
