using Do;
using Microsoft.Extensions.Diagnostics.HealthChecks;

var builder = WebApplication.CreateSlimBuilder(args);
builder.Services.AddDo(injector =>
{
    injector.ProvideValue(new Port(8080));
    injector.Provide(Key<Store>.Named(Region.Europe), (_, _) => Task.FromResult(new Store("eu")));
    injector.Alias<IStore, Store>(target: Key<Store>.Named(Region.Europe));
    injector.ProvideScoped<Visit>();
});

var app = builder.Build();
app.MapGet("/", (Visit visit, Injector injector) => $"{visit.Port.Number} {visit.Store.Name} {((Store)injector.InvokeAs<IHealthChecker>()).Name}");
app.MapDoHealthChecks();
app.MapDoInspector();
await app.RunAsync();

internal enum Region
{
    Europe,
}

internal interface IStore
{
    string Name { get; }
}

internal readonly record struct Port(int Number);

internal sealed record Visit(Port Port, IStore Store, ILogger<Visit> Logger);

internal sealed record Store(string Name) : IStore, IHealthChecker, IShutdowner
{
    public ValueTask<HealthCheckResult> CheckHealthAsync(CancellationToken cancellationToken) => new(HealthCheckResult.Healthy());

    public ValueTask ShutdownAsync(CancellationToken cancellationToken) => new(Console.Out.WriteLineAsync($"{Name} stopped"));
}
