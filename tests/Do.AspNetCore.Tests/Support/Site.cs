using System.Net;
using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace Do.AspNetCore.Tests;

/// <summary>A web application on a loopback port, with all of Microsoft's validation turned on.</summary>
internal sealed class Site(WebApplication app) : IAsyncDisposable
{
    public WebApplication App { get; } = app;

    public HttpClient Client { get; } = new(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new(app.Urls.Single()), Timeout = Watchdog };

    public static WebApplication Build(Action<WebApplicationBuilder> configure, string environment = "Production")
    {
        var builder = WebApplication.CreateSlimBuilder(new WebApplicationOptions { EnvironmentName = environment });
        builder.Logging.ClearProviders();
        builder.WebHost.UseUrls("http://127.0.0.1:0");
        builder.Host.UseDefaultServiceProvider(options => options.ValidateScopes = options.ValidateOnBuild = true);
        configure(builder);
        return builder.Build();
    }

    public static async Task<Site> StartAsync(Action<WebApplicationBuilder> configure, Action<WebApplication> map, string environment = "Production")
    {
        var app = Build(configure, environment);
        map(app);
        await app.StartAsync(Token).Guarded();
        return new(app);
    }

    public Task<string> GetAsync(string path) => Client.GetStringAsync(path, Token);

    public async Task<(HttpStatusCode Code, JsonNode Body)> ProbeAsync(string path = "/health/ready")
    {
        using var response = await Client.GetAsync(path, Token);
        return (response.StatusCode, JsonNode.Parse(await response.Content.ReadAsStringAsync(Token))!);
    }

    public async ValueTask DisposeAsync()
    {
        Client.Dispose();
        await App.StopAsync(Token).Guarded();
        await App.DisposeAsync();
    }
}
