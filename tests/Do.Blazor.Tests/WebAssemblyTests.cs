using System.Collections.Concurrent;
using System.Net;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using PuppeteerSharp;
using Browser = Do.Inspector.Tests.Browser;

namespace Do.Blazor.Tests;

/// <summary>Runs tests/Consumers/Blazor in Chromium, where .NET has one thread and cannot block it.</summary>
public sealed class WebAssemblyTests(Browser browser) : IClassFixture<Browser>
{
    private const string Expected = """
        scoped: True, at /
        singleton: True
        async singleton: True
        async scoped: True
        health: Store Degraded nearly full
        shutdown: cart, store
        """;

    [Fact]
    public async Task BuildingHealthAndShutdown_WorkOnOneThread()
    {
        await using var page = await browser.NewPageAsync();
        await using var server = await ServeAsync();
        var console = new ConcurrentQueue<string>();
        page.Console += (_, message) => console.Enqueue(message.Message.Text);
        page.PageError += (_, error) => console.Enqueue(error.Message);

        await page.GoToAsync(server.Urls.Single());
        var shown = await ReadAsync(page);

        Assert.True(shown == Expected, $"Expected:\n{Expected}\n\nThe page shows:\n{shown}\n\nIts console has:\n{string.Join('\n', console)}");
    }

    private static async Task<string> ReadAsync(IPage page)
    {
        try
        {
            var report = await page.WaitForSelectorAsync("pre[data-done]", new() { Timeout = 60_000 });
            return await report.EvaluateFunctionAsync<string>("element => element.textContent");
        }
        catch (WaitTaskTimeoutException)
        {
            return "Nothing: it never finished.";
        }
    }

    private static async Task<WebApplication> ServeAsync()
    {
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.Configuration[WebHostDefaults.StaticWebAssetsKey] = (string?)AppContext.GetData("BlazorManifest");
        builder.WebHost.UseStaticWebAssets().UseKestrelCore().ConfigureKestrel(kestrel => kestrel.Listen(IPAddress.Loopback, 0));
        var app = builder.Build();
        app.UseDefaultFiles().UseStaticFiles(new StaticFileOptions { ServeUnknownFileTypes = true });
        await app.StartAsync(TestContext.Current.CancellationToken);
        return app;
    }
}
