namespace Do;

/// <summary>Where a service was registered.</summary>
internal readonly record struct SourceLine(string File, int Line)
{
    public readonly string File = File;
    public readonly int Line = Line;

    public override string ToString() => $"{File}:{Line}";
}
