using System.Text;

namespace Do.Generators;

/// <summary>Writes indented lines.</summary>
internal sealed class CodeWriter
{
    public const string Generated = "[global::System.CodeDom.Compiler.GeneratedCode(\"Do\", null), global::System.Diagnostics.CodeAnalysis.ExcludeFromCodeCoverage]";

    private readonly StringBuilder _text = new();
    private int _depth;
    private bool _isBlockEmpty = true;

    public void Line(string line)
    {
        _text.Append(' ', 4 * _depth).Append(line).Append('\n');
        _isBlockEmpty = false;
    }

    public void Lines(IEnumerable<string> lines)
    {
        foreach (var line in lines)
        {
            Line(line);
        }
    }

    /// <summary>Leaves a blank line, except at the start of a block.</summary>
    public void Gap() => _text.Append(_isBlockEmpty ? "" : "\n");

    public void Open(string header)
    {
        Line(header);
        Line("{");
        (_depth, _isBlockEmpty) = (_depth + 1, true);
    }

    /// <summary>Opens a class that coverage tools and analyzers are to leave alone.</summary>
    public void OpenClass(string header)
    {
        Gap();
        Line(Generated);
        Open(header);
    }

    public void Close(string suffix = "")
    {
        _depth--;
        Line($"}}{suffix}");
    }

    /// <summary>A file's name with nothing that could end a comment or an identifier.</summary>
    public static string SafeName(string path) =>
        new([.. path.Substring(path.LastIndexOfAny(['/', '\\']) + 1).Select(c => char.IsLetterOrDigit(c) || c == '.' ? c : '_')]);

    public override string ToString() => _text.ToString();
}
