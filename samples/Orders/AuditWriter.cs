using System.Collections.Concurrent;
using Do;
using Microsoft.Data.Sqlite;

namespace Orders;

internal sealed record AuditEntry(long OrderId, string Event, DateTimeOffset At);

/// <summary>Writes audit rows in batches. It depends on the database, so its last batch is written before that is closed.</summary>
internal sealed partial class AuditWriter(Database database, ILogger<AuditWriter> logger) : IShutdowner
{
    public const int BatchSize = 100;

    private readonly ConcurrentQueue<AuditEntry> _buffer = [];

    public async Task RecordAsync(AuditEntry entry)
    {
        _buffer.Enqueue(entry);
        if (_buffer.Count < BatchSize)
        {
            return;
        }

        try
        {
            await FlushAsync(CancellationToken.None);
        }
        catch (SqliteException error)
        {
            // The order itself is stored, so its request has not failed.
            LogFlushFailed(error);
        }
    }

    public ValueTask ShutdownAsync(CancellationToken cancellationToken) => new(FlushAsync(cancellationToken));

    private async Task FlushAsync(CancellationToken cancellationToken)
    {
        var batch = new List<AuditEntry>();
        while (_buffer.TryDequeue(out var entry))
        {
            batch.Add(entry);
        }

        try
        {
            await database.RunAsync(command => batch.Sum(entry => Insert(command, entry)), cancellationToken);
        }
        catch
        {
            batch.ForEach(_buffer.Enqueue);
            throw;
        }
    }

    private static int Insert(SqliteCommand command, AuditEntry entry)
    {
        command.CommandText = "INSERT INTO audit (order_id, event, at) VALUES ($order, $event, $at)";
        command.Parameters.Clear();
        command.Parameters.AddWithValue("$order", entry.OrderId);
        command.Parameters.AddWithValue("$event", entry.Event);
        command.Parameters.AddWithValue("$at", entry.At);
        return command.ExecuteNonQuery();
    }

    [LoggerMessage(LogLevel.Error, "The audit rows could not be written. They are kept for the next batch.")]
    private partial void LogFlushFailed(Exception error);
}
