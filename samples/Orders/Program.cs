using Do;
using Orders;

// begin-snippet: hosting-orders
var builder = WebApplication.CreateBuilder(args);

builder.Services.AddDo(injector =>
{
    injector.ProvideValue(TimeProvider.System);
    injector.Provide((i, token) => Database.OpenAsync(i.Invoke<IConfiguration>()["Orders:Database"] ?? "orders.db", token));
    injector.Provide<AuditWriter>();
    injector.Provide<OrderStore>();
    injector.Provide<OrderEndpoints>();
});
builder.Services.Configure<DoHostOptions>(options => options.ValidateOnStart = true);

var app = builder.Build();
app.MapDoEndpoints();
app.MapDoHealthChecks();
app.MapDoInspector();
await app.RunAsync();
// end-snippet
