namespace Orders;

internal sealed record NewOrder(string? Item, int Quantity);

internal sealed record Order(long Id, string Item, int Quantity, DateTimeOffset PlacedAt);
