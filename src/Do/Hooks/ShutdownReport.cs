using System.Runtime.ExceptionServices;

namespace Do;

/// <summary>What a shutdown stopped, and how that went.</summary>
public sealed class ShutdownReport
{
    internal ShutdownReport(IReadOnlyList<ShutdownEntry> entries) => Entries = entries;

    /// <summary>Whether every service stopped in time and without an error.</summary>
    public bool Succeeded => Entries.All(entry => entry.Exception is null);

    /// <summary>The services that had a hook or were disposed, in the order stopped.</summary>
    public IReadOnlyList<ShutdownEntry> Entries { get; }

    internal static ShutdownReport Empty { get; } = new([]);

    /// <summary>Rethrows the one failure as it is, or several in an <see cref="AggregateException"/> that names their services.</summary>
    public void ThrowIfFailed()
    {
        var failed = Entries.Where(entry => entry.Exception is not null).ToList();
        if (failed.Count == 1)
        {
            ExceptionDispatchInfo.Throw(failed[0].Exception!);
        }

        if (failed.Count > 1)
        {
            throw new AggregateException(
                $"These services failed to stop: {string.Join(", ", failed.Select(entry => entry.Place))}.",
                failed.Select(entry => entry.Exception!));
        }
    }

    /// <summary>Returns one line for each entry.</summary>
    public override string ToString() => Entries.Count == 0 ? "Nothing needed stopping." : string.Join(Environment.NewLine, Entries);
}
