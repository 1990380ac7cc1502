using Do;
using Orders;

// begin-snippet: hosting-orders
var builder = WebApplication.CreateBuilder(args);

builder.Services.AddDo(injector =>
{
    injector.ProvideValue(TimeProvider.System);
    injector.Provide((i, token) => Database.OpenAsync(i.Invoke<IConfiguration>()["Orders:Database"] ?? "orders.db", token));
    injector.Provide(i => new AuditWriter(i.Invoke<Database>(), i.Invoke<ILogger<AuditWriter>>()));
    injector.Provide(i => new OrderStore(i.Invoke<Database>(), i.Invoke<AuditWriter>(), i.Invoke<TimeProvider>()));
    injector.Provide(_ => new OrderEndpoints());
});

var app = builder.Build();
app.MapDoEndpoints();
app.MapDoHealthChecks();
await app.RunAsync();
// end-snippet
