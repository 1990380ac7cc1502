namespace Worker;

internal readonly record struct Tick(int Number);

internal sealed partial class Job(Tick tick, Journal journal, ILogger<Job> logger)
{
    public async Task RunAsync()
    {
        await journal.WriteAsync($"job {tick.Number}");
        LogDone(tick.Number);
    }

    [LoggerMessage(LogLevel.Information, "Job {Number} is done.")]
    private partial void LogDone(int number);
}
