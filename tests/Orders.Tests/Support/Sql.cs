using Microsoft.Data.Sqlite;

namespace Orders.Tests;

internal static class Sql
{
    /// <summary>Runs a statement on a connection of its own, and returns the first column.</summary>
    public static List<long> Run(string file, string sql)
    {
        using var connection = new SqliteConnection(new SqliteConnectionStringBuilder { DataSource = file, Pooling = false }.ToString());
        connection.Open();
        using var command = new SqliteCommand(sql, connection);
        using var rows = command.ExecuteReader();
        var column = new List<long>();
        while (rows.Read())
        {
            column.Add(rows.GetInt64(0));
        }

        return column;
    }
}
