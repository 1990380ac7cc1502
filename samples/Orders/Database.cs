using Do;
using Microsoft.Data.Sqlite;
using Microsoft.Extensions.Diagnostics.HealthChecks;

namespace Orders;

/// <summary>One SQLite connection, on which callers take turns.</summary>
internal sealed class Database(SqliteConnection connection) : IHealthChecker, IAsyncDisposable
{
    private const string Schema = """
        PRAGMA journal_mode = WAL;
        CREATE TABLE IF NOT EXISTS orders (id INTEGER PRIMARY KEY, item TEXT NOT NULL, quantity INTEGER NOT NULL, placed_at TEXT NOT NULL);
        CREATE TABLE IF NOT EXISTS audit (order_id INTEGER NOT NULL REFERENCES orders, event TEXT NOT NULL, at TEXT NOT NULL);
        """;

    private readonly SemaphoreSlim _turn = new(1);

    public static async Task<Database> OpenAsync(string path, CancellationToken cancellationToken)
    {
        // SQLite would take a blank path for a temporary database, and lose every order at exit.
        if (string.IsNullOrWhiteSpace(path))
        {
            throw new ArgumentException("The setting Orders:Database is blank. Give the path of a file.", nameof(path));
        }

        var file = new FileInfo(path);
        file.Directory?.Create();
        var connection = new SqliteConnection(new SqliteConnectionStringBuilder { DataSource = file.FullName, Pooling = false }.ToString());
        try
        {
            await connection.OpenAsync(cancellationToken);
            await using var command = new SqliteCommand(Schema, connection);
            await command.ExecuteNonQueryAsync(cancellationToken);
            return new(connection);
        }
        catch (SqliteException error)
        {
            await connection.DisposeAsync();
            throw new IOException($"{file.FullName} cannot be used as the database. Check the setting Orders:Database.", error);
        }
    }

    /// <summary>Runs the work in a transaction.</summary>
    public async Task<T> RunAsync<T>(Func<SqliteCommand, T> work, CancellationToken cancellationToken = default)
    {
        await _turn.WaitAsync(cancellationToken);
        try
        {
            using var transaction = connection.BeginTransaction();
            using var command = connection.CreateCommand();
            var result = work(command);
            transaction.Commit();
            return result;
        }
        finally
        {
            _turn.Release();
        }
    }

    public async ValueTask<HealthCheckResult> CheckHealthAsync(CancellationToken cancellationToken)
    {
        await RunAsync(
            command =>
            {
                command.CommandText = "SELECT max(id) FROM orders";
                return command.ExecuteScalar();
            },
            cancellationToken);
        return HealthCheckResult.Healthy();
    }

    public ValueTask DisposeAsync()
    {
        _turn.Dispose();
        return connection.DisposeAsync();
    }
}
