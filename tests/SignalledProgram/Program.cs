using System.Diagnostics;
using System.Runtime.InteropServices;
using Do;
using Microsoft.Extensions.Time.Testing;

var variant = args.ElementAtOrDefault(1);
var repeat = new TaskCompletionSource<bool>(TaskCreationOptions.RunContinuationsAsynchronously);

// On a clock that stands still, a repeat is immediate however slow the machine.
var injector = new Injector(new() { ShutdownTimeout = Timeout.InfiniteTimeSpan, TimeProvider = variant == "stuck" ? TimeProvider.System : new FakeTimeProvider() });
injector.ProvideValue(Console.Out).WithShutdown(async (output, token) =>
{
    await (variant switch { "stuck" => Task.Delay(Timeout.Infinite, token), "in the hook" => RepeatSignalAsync(), _ => Task.CompletedTask });
    await output.WriteLineAsync("stopped");
});

// The runtime calls the latest handler first, so this one comes after that of Do, and sees what it decided.
using var witness = PosixSignalRegistration.Create(PosixSignal.SIGINT, context => repeat.TrySetResult(context.Cancel));

var exit = args[0] == "run" ? injector.RunAsync(WorkAsync) : injector.ShutdownOnSignalsAsync();
if (args[0] != "run")
{
    Console.WriteLine("ready");
}

var report = await exit;
if (variant == "after the shutdown")
{
    await RepeatSignalAsync();
}

return report.Succeeded ? 0 : 1;

async Task RepeatSignalAsync()
{
    using var kill = Process.Start("sh", ["-c", $"kill -INT {Environment.ProcessId}"]);
    if (!await repeat.Task)
    {
        throw new InvalidOperationException("The repeat was left to end the process.");
    }
}

static async Task WorkAsync(Injector injector, CancellationToken token)
{
    Console.WriteLine("ready");
    await Task.Delay(Timeout.Infinite, token);
}
