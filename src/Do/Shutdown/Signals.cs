using System.Runtime.InteropServices;

namespace Do;

/// <summary>Turns the first SIGINT or SIGTERM, or any of some tokens, into a task. Later signals get their default effect.</summary>
internal sealed class Signals : IDisposable
{
    private readonly TaskCompletionSource _received = Tasks.NewSignal();
    private readonly IDisposable[] _registrations;
    private int _count;

    public Signals(params CancellationToken[] tokens) => _registrations =
    [
        PosixSignalRegistration.Create(PosixSignal.SIGINT, OnSignal),
        PosixSignalRegistration.Create(PosixSignal.SIGTERM, OnSignal),
        .. tokens.Select(token => (IDisposable)token.Register(() => _received.TrySetResult())),
    ];

    public Task Received => _received.Task;

    public void Dispose() => Array.ForEach(_registrations, registration => registration.Dispose());

    private void OnSignal(PosixSignalContext context)
    {
        context.Cancel |= Interlocked.Increment(ref _count) == 1;
        _received.TrySetResult();
    }
}
