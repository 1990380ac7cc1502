namespace Do;

/// <summary>Lays out a message: the cause, then the path and the advice, indented. Namesakes in it get their namespaces.</summary>
internal sealed class ErrorText
{
    private const int LongestPath = 40;
    private readonly ServiceNames _names;
    private readonly List<string> _lines = [];

    /// <param name="path">The keys from the one that was asked for to the one at fault.</param>
    /// <param name="others">Any other keys that the message names.</param>
    public ErrorText(IReadOnlyList<ServiceKey> path, params IEnumerable<ServiceKey> others)
    {
        _names = new([.. path, .. others]);
        Keys = path;
        Path = [.. path.Select(key => _names[key])];
    }

    public IReadOnlyList<ServiceKey> Keys { get; }

    public IReadOnlyList<string> Path { get; }

    public string this[ServiceKey key] => _names[key];

    /// <summary>Starts a message that has no path.</summary>
    public static ErrorText Of(string cause) => new ErrorText([]).Cause(cause);

    public static string Join(IReadOnlyList<string> names) => string.Join(
        " -> ",
        names.Count <= LongestPath ? names : [.. names.Take(LongestPath / 2), $"... {names.Count - LongestPath} more ...", .. names.TakeLast(LongestPath / 2)]);

    /// <summary>Starts the message with the cause and the path.</summary>
    public ErrorText Cause(string cause)
    {
        _lines.Add(cause);
        return Path.Count > 0 ? Line($"Path: {Join(Path)}") : this;
    }

    public ErrorText Line(string line)
    {
        _lines.Add($"  {line}");
        return this;
    }

    public override string ToString() => string.Join(Environment.NewLine, _lines);
}
