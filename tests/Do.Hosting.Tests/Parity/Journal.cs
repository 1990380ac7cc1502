namespace Do.Hosting.Tests.Parity;

/// <summary>A place in the order of disposals, and what was ending then: a scope or the root.</summary>
internal readonly record struct Moment(int Order, string Phase);

/// <summary>What one run of an application built, answered and disposed.</summary>
internal sealed class Journal
{
    // Ambient, so that a wired class needs no parameter beyond those under test.
    private static readonly AsyncLocal<Journal> _current = new();

    private int _disposals;

    public static Journal Current => _current.Value!;

    public string Phase { get; set; } = "the start";

    public List<Part> Built { get; } = [];

    /// <summary>The instances that were registered ready-made, which are nobody's to dispose.</summary>
    public HashSet<Part> Values { get; } = [];

    public List<(string Question, object? Answer)> Answers { get; } = [];

    public static Journal Begin() => _current.Value = new();

    public Moment Now() => new(_disposals++, Phase);
}
