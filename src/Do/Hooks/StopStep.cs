namespace Do;

/// <summary>One call into user code that stopping a service takes.</summary>
internal readonly record struct StopStep(Func<CancellationToken, ValueTask> Run, bool IsSynchronous = false)
{
    public static StopStep Disposing(object instance) => instance is IAsyncDisposable disposable
        ? new(_ => disposable.DisposeAsync())
        : new(
            _ =>
            {
                ((IDisposable)instance).Dispose();
                return default;
            },
            IsSynchronous: true);

    public void RunBlocking()
    {
        if (IsSynchronous)
        {
            Run(CancellationToken.None).AsTask().GetAwaiter().GetResult();
            return;
        }

        Tasks.Block(RunAsync(CancellationToken.None));
    }

    public Func<Task<bool>> RunAsync(CancellationToken token)
    {
        var run = Run;
        return async () =>
        {
            await run(token).ConfigureAwait(false);
            return true;
        };
    }
}
