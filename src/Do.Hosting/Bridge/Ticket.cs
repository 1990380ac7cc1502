namespace Do;

/// <summary>A place on the disposal list of a host scope. The host makes it, and disposing it tells the ledger how far the host has got.</summary>
internal sealed class Ticket : IDisposable, IAsyncDisposable
{
    public Func<TeardownMode, Task>? Reached { get; set; }

    public void Dispose() => Reached?.Invoke(TeardownMode.Blocking).GetAwaiter().GetResult();

    public ValueTask DisposeAsync() => Reached is null ? default : new(Reached(TeardownMode.Inline));
}
