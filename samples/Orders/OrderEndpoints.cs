using Do;

namespace Orders;

internal sealed class OrderEndpoints : IEndpointRegistrar
{
    private const int LongestItem = 200;

    // begin-snippet: hosting-routes
    public void MapEndpoints(IEndpointRouteBuilder endpoints)
    {
        endpoints.MapPost("/orders", PlaceAsync);
        endpoints.MapGet("/orders/{id:long}", async (long id, OrderStore store) =>
            await store.FindAsync(id) is { } order ? Results.Ok(order) : Results.NotFound());
    }
    // end-snippet

    private static async Task<IResult> PlaceAsync(NewOrder request, OrderStore store)
    {
        var errors = new Dictionary<string, string[]>();
        if (string.IsNullOrWhiteSpace(request.Item) || request.Item.Length > LongestItem)
        {
            errors["item"] = [$"Name the item, in at most {LongestItem} characters."];
        }

        if (request.Quantity < 1)
        {
            errors["quantity"] = ["Give a quantity of 1 or more."];
        }

        if (errors.Count > 0)
        {
            return Results.ValidationProblem(errors);
        }

        var order = await store.PlaceAsync(request.Item!, request.Quantity);
        return Results.Created($"/orders/{order.Id}", order);
    }
}
