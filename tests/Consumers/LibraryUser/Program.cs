using Do;
using Library;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

await using (var injector = new Injector())
{
    Shop.Register(injector);
    injector.ProvideTransient<Order>();
    var report = await injector.ValidateAsync(runProviders: false);
    Console.WriteLine($"valid: {report.IsValid}, unchecked: {report.Unchecked.Count}");
    Console.WriteLine(await injector.InvokeAsync<Books>());
    Repeat(injector.Invoke<Order>);
    Repeat(injector.Invoke<Shapes>);
    Repeat(() => Shop.CallUnregistered(injector));
    Repeat(() =>
    {
        using (var scope = injector.CreateScope())
        {
            scope.ProvideValue(new Tenant("north"));
            scope.Invoke<Session>();
        }

        return Trace.Take();
    });

    using (Shop.OverrideByLambda(injector))
    using (Shop.OverrideByType(injector))
    {
        Repeat(injector.Invoke<Order>);
    }

    using (injector.OverrideValue(new Settings("")))
    {
        Repeat(() => Failure(injector.Invoke<Checkout>));
    }

    Repeat(injector.Invoke<Basket>);
}

var builder = Host.CreateEmptyApplicationBuilder(null);
builder.Services.AddShop();
using var host = builder.Build();
await host.StartAsync();
Repeat(() =>
{
    using (var scope = host.Services.CreateScope())
    {
        scope.ServiceProvider.GetRequiredService<Injector>().ProvideValue(new Tenant("south"));
        scope.ServiceProvider.GetRequiredService<Audit>();
    }

    return Trace.Take();
});
await host.StopAsync();

// Warm calls may run other generated code than the first. Any that differs adds a line.
static void Repeat(Func<object> call) => Console.WriteLine(string.Join('\n', Enumerable.Range(0, 200).Select(_ => call().ToString()).Distinct()));

static string Failure(Func<object> call)
{
    try
    {
        return $"No failure: {call()}";
    }
    catch (ProviderException error)
    {
        return $"{string.Join(" -> ", error.Path)}: {error.InnerException!.Message}";
    }
}

internal sealed record Order(Checkout Checkout, IMailer Mailer);
