namespace Do;

/// <summary>A name that equals only itself. The number is for display.</summary>
internal sealed class UniqueName
{
    private static long _count;
    private readonly long _number = Interlocked.Increment(ref _count);

    public override string ToString() => $"#{_number}";
}
