namespace Orders;

internal sealed class OrderStore(Database database, AuditWriter audit, TimeProvider clock)
{
    // It takes no token: once the order is written, a caller that hangs up must not keep it from being audited.
    public async Task<Order> PlaceAsync(string item, int quantity)
    {
        var now = clock.GetUtcNow();
        var id = await database.RunAsync(command =>
        {
            command.CommandText = "INSERT INTO orders (item, quantity, placed_at) VALUES ($item, $quantity, $now) RETURNING id";
            command.Parameters.AddWithValue("$item", item);
            command.Parameters.AddWithValue("$quantity", quantity);
            command.Parameters.AddWithValue("$now", now);
            return (long)command.ExecuteScalar()!;
        });

        await audit.RecordAsync(new(id, "placed", now));
        return new(id, item, quantity, now);
    }

    public Task<Order?> FindAsync(long id) => database.RunAsync(command =>
    {
        command.CommandText = "SELECT item, quantity, placed_at FROM orders WHERE id = $id";
        command.Parameters.AddWithValue("$id", id);
        using var row = command.ExecuteReader();
        return row.Read() ? new Order(id, row.GetString(0), row.GetInt32(1), row.GetDateTimeOffset(2)) : null;
    });
}
