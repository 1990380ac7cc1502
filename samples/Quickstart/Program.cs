// begin-snippet: quickstart
using Do;
using Microsoft.Extensions.Diagnostics.HealthChecks;

var injector = new Injector();
injector.ProvideValue("fuel", 40);
injector.Provide(i => new Engine(i.Invoke<int>("fuel")));  // a lazy singleton
injector.Provide<Car>();                                   // wired at compile time

Console.WriteLine(injector.Invoke<Car>().Drive());         // Driving on 40 litres
var health = await injector.HealthCheckAsync();
Console.WriteLine(health.Status);                          // Healthy
injector.Shutdown();                                       // Parked, then Engine off

sealed record Engine(int Fuel) : IHealthChecker, IDisposable
{
    public ValueTask<HealthCheckResult> CheckHealthAsync(CancellationToken cancellationToken) =>
        new(Fuel > 0 ? HealthCheckResult.Healthy() : HealthCheckResult.Unhealthy("No fuel"));

    public void Dispose() => Console.WriteLine("Engine off");
}

sealed class Car(Engine engine) : IShutdowner
{
    public string Drive() => $"Driving on {engine.Fuel} litres";

    public async ValueTask ShutdownAsync(CancellationToken cancellationToken) =>
        await Console.Out.WriteLineAsync("Parked");
}
// end-snippet
