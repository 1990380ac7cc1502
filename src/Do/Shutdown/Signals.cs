using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Do;

/// <summary>
/// Turns the first SIGINT, SIGTERM or SIGQUIT, or any of some tokens, into a task. A signal that follows at once is the same request,
/// since a supervisor may signal both the process and its group. A later one gets its default effect.
/// </summary>
internal sealed class Signals : IDisposable
{
    private static readonly TimeSpan _repeatTime = TimeSpan.FromMilliseconds(500);

    private readonly TaskCompletionSource _received = Tasks.NewSignal();
    private readonly TimeProvider _clock;
    private readonly IDisposable[] _registrations;
    private StrongBox<long>? _first;

    public Signals(params CancellationToken[] tokens)
        : this(TimeProvider.System, tokens)
    {
    }

    public Signals(TimeProvider clock, params CancellationToken[] tokens)
    {
        _clock = clock;
        _registrations =
        [
            PosixSignalRegistration.Create(PosixSignal.SIGINT, OnSignal),
            PosixSignalRegistration.Create(PosixSignal.SIGTERM, OnSignal),
            PosixSignalRegistration.Create(PosixSignal.SIGQUIT, OnSignal),
            .. tokens.Select(token => (IDisposable)token.Register(() => _received.TrySetResult())),
        ];
    }

    public Task Received => _received.Task;

    private bool ExpectsRepeat => Volatile.Read(ref _first) is { } first && _clock.GetElapsedTime(first.Value) < _repeatTime;

    // A quick shutdown may end before the repeat arrives, which would then take the place of the program's exit code.
    public void Dispose() => _ = ReleaseAsync();

    private async Task ReleaseAsync()
    {
        await Task.Delay(ExpectsRepeat ? _repeatTime : TimeSpan.Zero, _clock).ConfigureAwait(false);
        Array.ForEach(_registrations, registration => registration.Dispose());
    }

    private void OnSignal(PosixSignalContext context)
    {
        context.Cancel |= Interlocked.CompareExchange(ref _first, new(_clock.GetTimestamp()), null) is null || ExpectsRepeat;
        _received.TrySetResult();
    }
}
