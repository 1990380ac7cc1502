namespace Do.Tests;

/// <summary>The ways to close an injector, which all keep one order.</summary>
public enum Closing
{
    Shutdown,
    ParallelShutdown,
    Dispose,
    DisposeAsync,
}

internal static class ClosingExtensions
{
    public static Injector NewInjector(this Closing way) => new(new() { ShutdownParallelism = way == Closing.ParallelShutdown ? 4 : 1 });

    /// <summary>Closes the injector, and throws what failed.</summary>
    public static async Task CloseAsync(this Closing way, Injector injector)
    {
        if (way is Closing.Dispose or Closing.DisposeAsync)
        {
            await Task.Run(way == Closing.Dispose ? Dispose : () => injector.DisposeAsync().AsTask(), Token).Guarded();
        }
        else
        {
            (await injector.ShutdownAsync(Token).Guarded()).ThrowIfFailed();
        }

        Task Dispose()
        {
            injector.Dispose();
            return Task.CompletedTask;
        }
    }
}
