using Do;
using LoadedHost;

var builder = WebApplication.CreateSlimBuilder(args);
builder.Logging.AddFilter("Microsoft.AspNetCore", LogLevel.Warning);
builder.Services.AddScoped<Context>();
builder.Services.AddDo(injector =>
{
    injector.Provide<Journal>();
    injector.Provide<Outbox>().Eager().DependsOn<Journal>();
    injector.ProvideScoped<JournalWriter>();
    injector.ProvideScoped(async (i, token) =>
    {
        await Task.Delay(5, token);
        return new Session(i.Invoke<Context>());
    });
    injector.ProvideScoped<Unit>();
    injector.ProvideScoped("plain", i => new Unit(new(i.Invoke<Context>()), i.Invoke<Outbox>()));
});

// The same wait in Microsoft's container alone, to compare with.
builder.Services.AddKeyedScoped("microsoft", (services, _) =>
{
    Task.Delay(5).GetAwaiter().GetResult();
    return new Session(services.GetRequiredService<Context>());
});

var app = builder.Build();
var stopping = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
app.Lifetime.ApplicationStopping.Register(stopping.SetResult);

// A held request is accepted at once, and builds its services only after the signal.
var held = 0;
app.Use(async (context, next) =>
{
    if (context.Request.Query.ContainsKey("held"))
    {
        Console.WriteLine($"Holding {Interlocked.Increment(ref held)}.");
        await stopping.Task;
    }

    await next(context);
});

app.MapDoHealthChecks();
app.MapPost("/plain/{id}", (int id, [FromKeyedServices("plain")] Unit unit) => unit.Add(id));
app.MapPost("/parameter/{id}", (int id, Unit unit) => unit.Add(id));
app.MapPost("/awaited/{id}", async (int id, Injector scope) => (await scope.InvokeAsync<Unit>()).Add(id));
app.MapPost("/microsoft/{id}", (int id, [FromKeyedServices("microsoft")] Session session, [FromKeyedServices("plain")] Unit unit) => unit.Add(id));
app.Run();
