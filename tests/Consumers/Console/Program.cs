using Do;
using Microsoft.Extensions.Diagnostics.HealthChecks;

var injector = new Injector();
injector.ProvideValue(new Port(8080));
injector.Provide(Key<Store>.Named(Region.Europe), (_, _) => Task.FromResult(new Store("eu")));
injector.Alias<IStore, Store>(target: Key<Store>.Named(Region.Europe));
injector.Provide<Shop>();
injector.ProvideScoped<Visit>();
injector.ProvideTransient(typeof(IBox<>), typeof(Box<>));
injector.Decorate(typeof(IBox<>), typeof(Wrapped<>));
injector.ProvideAll<IGreeting>(Lifetime.Transient);
await injector.StartAsync();

for (var request = 0; request < 3; request++)
{
    using var scope = injector.CreateScope();
    Console.WriteLine(scope.Invoke<Visit>().Shop);
}

Console.WriteLine(injector.Invoke<IBox<Port>>());
Console.WriteLine(injector.Invoke<IBox<IStore>>());
Console.WriteLine(string.Join(", ", injector.InvokeAll<IGreeting>()));
Console.WriteLine(injector.InvokeAs<IHealthChecker>() == injector.Invoke<IStore>());
Console.WriteLine(injector.InvokeAs<IEquatable<Port>>());
Console.WriteLine(string.Join(", ", (await injector.HealthCheckAsync()).Entries.Select(entry => $"{entry.Key}: {entry.Value.Status}")));
Console.WriteLine((await injector.ValidateAsync(runProviders: false)).IsValid);
Console.WriteLine(injector.Shutdown().Succeeded);

internal enum Region
{
    Europe,
}

internal interface IStore;

internal interface IBox<T>;

internal interface IGreeting;

internal readonly record struct Hello(IBox<Port> Box) : IGreeting;

internal sealed record Welcome : IGreeting;

internal sealed record Box<T> : IBox<T>
{
    [Inject]
    public T Item { get; private set; } = default!;
}

internal sealed record Wrapped<T>(IBox<T> Inner) : IBox<T>
    where T : struct;

internal readonly record struct Port(int Number);

internal sealed record Visit(Shop Shop);

internal sealed record Shop(Port Port, IStore Store) : IDisposable
{
    public void Dispose() => Console.WriteLine("shop stopped");
}

internal sealed record Store(string Name) : IStore, IHealthChecker, IShutdowner
{
    public ValueTask<HealthCheckResult> CheckHealthAsync(CancellationToken cancellationToken) => new(HealthCheckResult.Healthy());

    public ValueTask ShutdownAsync(CancellationToken cancellationToken) => new(Console.Out.WriteLineAsync($"{Name} stopped"));
}
