using System.Globalization;

namespace Do;

/// <summary>How stopping one service went.</summary>
public sealed class ShutdownEntry
{
    internal ShutdownEntry(string service, TimeSpan duration, Exception? exception) => (Service, Duration, Exception) = (service, duration, exception);

    /// <summary>The service's name, such as <c>Db "replica"</c>.</summary>
    public string Service { get; }

    /// <summary>The name of the scope that held it, or of the nearest one above that has a name. It is null if there is none.</summary>
    public string? ScopeName { get; internal set; }

    /// <summary>How long its hooks and its disposal took, or were waited for.</summary>
    public TimeSpan Duration { get; }

    /// <summary>What it threw, a <see cref="TimeoutException"/> if it overran, or null if it stopped.</summary>
    public Exception? Exception { get; }

    internal string Place => ScopeName is null ? Service : $"{Service} (in the scope {ServiceKey.Quote(ScopeName)})";

    /// <inheritdoc/>
    public override string ToString() => Exception is null
        ? string.Create(CultureInfo.InvariantCulture, $"{Place}: stopped in {Duration.TotalMilliseconds:0.#} ms")
        : $"{Place}: {Exception.Message}";
}
