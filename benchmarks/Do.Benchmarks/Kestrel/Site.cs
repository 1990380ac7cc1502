using System.Diagnostics;
using System.Net;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;

namespace Do.Benchmarks;

/// <summary>The application of <see cref="HostSetup"/> on Kestrel, with its clients.</summary>
internal sealed class Site(WebApplication app, LoadClient[] clients) : IAsyncDisposable
{
    public const int Connections = 16;

    public static async Task<Site> StartAsync(Action<IServiceCollection> register)
    {
        // The empty builder reads no settings, so nothing can make it listen beyond loopback.
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel => kestrel.Listen(IPAddress.Loopback, 0));
        register(builder.Services.AddRoutingCore());
        var app = builder.Build();
        app.MapGet($"/{nameof(OrdersApi)}", (OrdersApi service) => NameOf(service));
        app.MapGet($"/{nameof(Fulfilment)}", (Fulfilment service) => NameOf(service));
        app.MapGet($"/{nameof(Controller)}", (Controller service) => NameOf(service));
        await app.StartAsync();

        var port = new Uri(app.Urls.Single()).Port;
        return new(app, [.. Enumerable.Range(0, Connections).Select(_ => new LoadClient(port))]);
    }

    /// <summary>Loads the endpoint that takes the service, and returns the requests a second.</summary>
    public async Task<double> LoadAsync(string service, TimeSpan time)
    {
        var clock = Stopwatch.StartNew();
        var loads = clients.Select(client => Task.Run(() => client.RepeatAsync($"/{service}", service, time)));
        var answers = await Task.WhenAll(loads).WaitAsync(time + TimeSpan.FromSeconds(30));
        return answers.Sum() / clock.Elapsed.TotalSeconds;
    }

    public async ValueTask DisposeAsync()
    {
        Array.ForEach(clients, client => client.Dispose());
        await app.StopAsync();
        await app.DisposeAsync();
    }

    private static IResult NameOf(object service) => Results.Text(service.GetType().Name);
}
