namespace Do;

/// <summary>
/// The time that one piece of user code is given. That code gets a token of its own, which is cancelled only after the wait has
/// ended, and on another thread, so that a callback on it that blocks or throws cannot hold up or break the one who waits.
/// </summary>
internal sealed class Deadline : IDisposable
{
    private readonly CancellationTokenSource _timer;
    private readonly CancellationTokenSource _ended;

    // Never disposed: it has no timer, and code that overran may still be using its token.
    private readonly CancellationTokenSource _handedOut = new();

    public Deadline(TimeSpan timeout, TimeProvider clock, CancellationToken early)
    {
        _timer = new(timeout, clock);
        _ended = CancellationTokenSource.CreateLinkedTokenSource(_timer.Token, early);
        if (_ended.IsCancellationRequested)
        {
            _handedOut.Cancel();
        }
    }

    public CancellationToken Token => _handedOut.Token;

    public bool HasTimedOut => _timer.IsCancellationRequested;

    /// <summary>Tells whether the task ended in time.</summary>
    public async Task<bool> WaitAsync(Task task)
    {
        if (await task.EndsBeforeAsync(_ended.Token).ConfigureAwait(false))
        {
            return true;
        }

        _handedOut.CancelAsync().Forget();
        return false;
    }

    public void Dispose()
    {
        _ended.Dispose();
        _timer.Dispose();
    }
}
