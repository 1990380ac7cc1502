using System.Collections.Concurrent;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Diagnostics.HealthChecks;
using PuppeteerSharp;

namespace Do.Inspector.Tests;

/// <summary>Uses the page in a browser. Set <c>INSPECTOR_SCREENSHOTS</c> to a folder to keep pictures of it.</summary>
public sealed class PageTests(Browser browser) : IClassFixture<Browser>, IAsyncDisposable
{
    private readonly ConcurrentQueue<string> _requests = [];
    private readonly ConcurrentQueue<string> _errors = [];
    private Site? _site;
    private IPage _page = null!;

    [Fact]
    public async Task Graph_IsColouredByHealthAndNeedsNoOtherRequest()
    {
        await OpenAsync(Shop.Build());

        Assert.Equal(["Db \"replica\""], await TextsAsync(".node[data-status=unhealthy] text"));
        Assert.Equal(["OrderStore"], await TextsAsync(".node[data-status=degraded] text"));
        Assert.Equal(["Basket"], await TextsAsync(".node[data-status='not built'] text"));
        Assert.Equal(5, (await EachAsync<string>(".node rect", "getComputedStyle(e).stroke")).Distinct().Count());
        Assert.Equal(14, (await TextsAsync(".edge")).Length);
        Assert.Equal([$"{_site!.Url}/_do"], _requests.Where(url => url != "data:,"));
    }

    [Fact]
    public async Task ClickingAService_ShowsItsNeighboursAndSourceAndSurvivesAReload()
    {
        await OpenAsync(Shop.Build());

        await _page.ClickAsync(".node[data-status=degraded]");
        await ShootAsync("inspector");
        Assert.Equal(["Db \"primary\"", "Db \"replica\""], await TextsAsync("#dependencies button"));
        Assert.Equal(["Checkout", "OrdersApi"], await TextsAsync("#dependents button"));
        Assert.Matches(@"Caused byDb ""replica"".*Shop\.cs:\d+$", Assert.Single(await TextsAsync("#details dl")));

        await _page.ClickAsync("#dependencies [data-status=unhealthy]");
        await _page.ReloadAsync();
        Assert.Equal(["The connection was refused."], await TextsAsync("#details .message"));

        await _page.Keyboard.PressAsync("Escape");
        Assert.Equal(["Db \"replica\"", "OrderStore"], await TextsAsync("#ailing button"));
    }

    [Fact]
    public async Task Table_IsSearchedFilteredAndSorted()
    {
        await OpenAsync(Shop.Build());

        await _page.TypeAsync("#search", "STORAGE");
        Assert.Equal(["Db \"primary\"", "Db \"replica\"", "Cache"], await RowsAsync("services"));

        await _page.ClickAsync("#statuses [data-status=healthy]");
        await _page.ClickAsync("#services th");
        Assert.Equal(["Cache", "Db \"primary\""], await RowsAsync("services"));
        Assert.Equal(["2 of 10 services"], await TextsAsync("#count"));
    }

    [Fact]
    public async Task TimelineAndShutdownOrder_FollowTheBuilds()
    {
        await OpenAsync(Shop.Build());

        await _page.ClickAsync("[data-panel=timeline]");
        await ShootAsync("timeline");
        var widths = (await RowsAsync("timeline")).Zip(await EachAsync<double>(".bar", "e.getBoundingClientRect().width")).ToDictionary();
        Assert.Equal(120.0 / 354, widths["Db \"primary\""] / widths["OrdersApi"], tolerance: 0.01);

        await _page.ClickAsync("[data-panel=shutdown]");
        Assert.Equal(
            ["OrdersApi", "Catalog", "Cache", "Checkout", "Payments", "OrderStore", "Db \"replica\"", "Db \"primary\"", "Settings"],
            await RowsAsync("shutdown"));
    }

    [Fact]
    public async Task MarkupInNamesAndMessages_StaysText()
    {
        const string Markup = "</script><img src=x onerror=document.title=1><!--{{script}}&amp;";
        var injector = new Injector();
        injector.Use(Markup, module => module.ProvideValue(Markup, new Db()).Tag(Markup).Reports(HealthStatus.Degraded, Markup));
        injector.Provide<Cache>(_ => throw new IOException(Markup));
        Assert.Throws<ProviderException>(injector.Invoke<Cache>);
        await OpenAsync(injector);

        await _page.ClickAsync("#services tr[data-status=degraded]");
        Assert.Equal([$"Db \"{Markup}\"", Markup], await TextsAsync("#details h2, #details .message"));

        await _page.ClickAsync("#services tr[data-status=unhealthy]");
        Assert.Contains(Markup, Assert.Single(await TextsAsync("#details .message")));
        Assert.Empty(await TextsAsync("img"));
    }

    [Fact]
    public async Task LoopAndEmptyInjector_AreDrawn()
    {
        var injector = new Injector();
        await OpenAsync(injector);
        Assert.Equal(["0 services"], await TextsAsync("#count"));

        injector.Alias<Db, Db>("a", "b");
        injector.Alias<Db, Db>("b", "a");
        await _page.ReloadAsync();

        Assert.Equal(4, (await TextsAsync(".node, .edge")).Length);
    }

    [Fact]
    public async Task FiveHundredServices_DoNotOverlapAndNarrowToAReadableSelection()
    {
        var (injector, random) = (new Injector(), new Random(5));
        for (var n = 0; n < 500; n++)
        {
            int[] uses = n < 20 ? [] : [random.Next(n / 2), random.Next(n / 2)];
            injector.Provide<Db>($"shard-{n}", i =>
            {
                Array.ForEach(uses, use => i.Invoke<Db>($"shard-{use}"));
                return new Db();
            }).Reports(n % 97 == 96 ? HealthStatus.Unhealthy : HealthStatus.Healthy);
            injector.Invoke<Db>($"shard-{n}");
        }

        await OpenAsync(injector);
        await ShootAsync("crowded");
        Assert.Equal(500, (await EachAsync<string>(".node", "e.getAttribute('transform')")).Distinct().Count());

        await _page.TypeAsync("#search", "shard-484");
        await _page.ClickAsync("#services tbody tr:not([hidden])");
        await ShootAsync("crowded-selection");

        Assert.Equal(injector.Explain<Db>("shard-484").Services.Select(service => service.Name).Order(), (await TextsAsync(".node text")).Order());
        Assert.InRange(Assert.Single(await EachAsync<double>(".node.selected", "e.getBoundingClientRect().height")), 19, 40);
    }

    [Theory]
    [InlineData(12, false)]
    [InlineData(12, true)]
    [InlineData(90, true)]
    public async Task Arrows_NeverPassBehindABox(int count, bool hasLoops)
    {
        var (injector, random) = (new Injector(), new Random(count));
        var later = new List<Action>();
        for (var n = 0; n < count; n++)
        {
            int[] uses = n < 2 ? [] : [random.Next(n), random.Next(n / 2)];
            var back = random.Next(n, count);
            injector.Provide<Db>($"{n}", i =>
            {
                Array.ForEach(uses, use => i.Invoke<Db>($"{use}"));
                later.Add(() => i.Invoke<Db>($"{back}"));
                return new Db();
            });
            injector.Invoke<Db>($"{n}");
        }

        later[..(hasLoops ? 3 : 0)].ForEach(invoke => invoke());
        await OpenAsync(injector);
        await ShootAsync($"arrows-{count}-{hasLoops}");

        var hidden = await _page.EvaluateExpressionAsync<int[]>("""
            const boxes = [...document.querySelectorAll(".node")].map((node) => [node.transform.baseVal[0].matrix, node.querySelector("rect").getBBox()]);
            const isCovered = ({ x, y }) => boxes.some(([{ e, f }, { width, height }]) => x > e + 1 && x < e + width - 1 && y > f && y < f + height);
            [...document.querySelectorAll(".edge")].map((edge) =>
              Array.from({ length: edge.getTotalLength() / 16 }, (_, step) => edge.getPointAtLength(16 * step)).filter(isCovered).length)
            """);
        Assert.Equal(new int[injector.Explain().Services.Sum(service => service.Dependencies.Count)], hidden);
    }

    [Fact]
    public async Task Hooks_AreMarkedListedAndSearched()
    {
        await OpenAsync(Shop.Build());

        Assert.Equal(["Payments: healthy, health check, shutdown hook"], await TextsAsync(".node:has(.badge + .badge) title"));
        Assert.Equal(5, (await TextsAsync(".node:has(.badge)")).Length);
        await _page.TypeAsync("#search", "shutdown");
        Assert.Equal(["Payments"], await RowsAsync("services"));
        await _page.ClickAsync("#services tbody tr:not([hidden])");
        Assert.Contains("Hookshealth check, shutdown hook", Assert.Single(await TextsAsync("#details dl")));
    }

    [Fact]
    public async Task ServiceThatTheDataMarksAsTheHosts_IsShownAsSuch()
    {
        var page = "";
        await OpenAsync(Shop.Build(), app =>
        {
            app.MapDoInspector();
            app.MapGet("/marked", () => Results.Content(page, "text/html"));
        });
        using var response = await _site!.GetAsync();
        page = (await response.Content.ReadAsStringAsync(Site.Token)).Replace("\"name\":\"Settings\",", "\"name\":\"Settings\",\"isFromHost\":true,");
        await _page.GoToAsync($"{_site.Url}/marked");

        await _page.ClickAsync(".node[data-status='from the host']");
        await ShootAsync("host");

        Assert.Equal(["Settings", "LifetimesingletonSourceThe host's container"], await TextsAsync("#details h2, #details dl"));
        Assert.Equal(["1 from the host"], await TextsAsync("#statuses [data-status='from the host']"));
    }

    [Fact]
    public async Task DraggingAndZooming_MoveTheGraphAndSelectNothing()
    {
        await OpenAsync(Shop.Build());
        async Task<BoundingBox> BoxAsync() => await (await _page.QuerySelectorAsync(".node rect")).BoundingBoxAsync();
        var before = await BoxAsync();

        await _page.Mouse.MoveAsync(before.X + 10, before.Y + 10);
        await _page.Mouse.DownAsync();
        await _page.Mouse.MoveAsync(before.X - 40, before.Y + 10, new() { Steps = 5 });
        await _page.Mouse.UpAsync();
        Assert.Equal((double)before.X - 50, (double)(await BoxAsync()).X, tolerance: 1);
        Assert.Empty(await TextsAsync(".selected"));

        await _page.ClickAsync("#zoom-in");
        Assert.Equal(1.4, (double)((await BoxAsync()).Width / before.Width), tolerance: 0.02);
    }

    // No test may leave a script error or a breach of the content policy behind.
    public async ValueTask DisposeAsync()
    {
        if (_site is not null)
        {
            await _page.DisposeAsync();
            await _site.DisposeAsync();
        }

        Assert.Empty(_errors);
    }

    private async Task OpenAsync(Injector injector, Action<WebApplication>? map = null)
    {
        _page = await browser.NewPageAsync();
        _site = await Site.StartAsync(injector, map: map);
        _page.Request += (_, e) => _requests.Enqueue(e.Request.Url);
        _page.PageError += (_, e) => _errors.Enqueue(e.Message);
        _page.Console += (_, e) => _errors.Enqueue(e.Message.Text);
        await _page.GoToAsync($"{_site.Url}/_do");
    }

    private Task<T[]> EachAsync<T>(string selector, string expression) =>
        _page.EvaluateFunctionAsync<T[]>($"selector => [...document.querySelectorAll(selector)].map(e => {expression})", selector);

    private Task<string[]> TextsAsync(string selector) => EachAsync<string>(selector, "e.textContent");

    private Task<string[]> RowsAsync(string table) => TextsAsync($"#{table}:not([hidden]) tbody tr:not([hidden]) button");

    private Task ShootAsync(string name) => Environment.GetEnvironmentVariable("INSPECTOR_SCREENSHOTS") is { } folder
        ? _page.ScreenshotAsync(Path.Combine(folder, $"{name}.png"))
        : Task.CompletedTask;
}
