using Do;
using Microsoft.Extensions.Diagnostics.HealthChecks;

namespace Worker;

/// <summary>A buffered file, which is closed only after the scheduler has stopped writing to it.</summary>
internal sealed class Journal(string path, StreamWriter writer) : IHealthChecker, IShutdowner, IAsyncDisposable
{
    public static async Task<Journal> OpenAsync(string path, CancellationToken cancellationToken)
    {
        await File.AppendAllTextAsync(path, $"opened{Environment.NewLine}", cancellationToken);
        return new(path, File.AppendText(path));
    }

    public Task WriteAsync(string line) => writer.WriteLineAsync(line);

    public ValueTask<HealthCheckResult> CheckHealthAsync(CancellationToken cancellationToken) =>
        new(File.Exists(path) ? HealthCheckResult.Healthy() : HealthCheckResult.Unhealthy("The file has been removed."));

    public ValueTask ShutdownAsync(CancellationToken cancellationToken) => new(WriteAsync("stopped"));

    public ValueTask DisposeAsync() => writer.DisposeAsync();
}
