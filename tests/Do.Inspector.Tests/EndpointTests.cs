using System.Net;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;

namespace Do.Inspector.Tests;

public sealed class EndpointTests
{
    [Fact]
    public async Task InDevelopment_ServesThePageUnderAStrictPolicy()
    {
        await using var site = await Site.StartAsync(Shop.Build(), map: app =>
        {
            // begin-snippet: inspector-map
            app.MapDoInspector();
            // end-snippet
        });

        using var response = await site.GetAsync();

        Assert.Equal((HttpStatusCode.OK, "text/html"), (response.StatusCode, response.Content.Headers.ContentType?.MediaType));
        Assert.Contains("OrdersApi", await response.Content.ReadAsStringAsync(Site.Token));
        Assert.True(response.Headers.CacheControl?.NoStore);
        var policy = Assert.Single(response.Headers.GetValues("Content-Security-Policy"));
        Assert.StartsWith("default-src 'none'; script-src 'sha256-", policy);
        Assert.DoesNotContain("unsafe", policy);
    }

    [Theory]
    [InlineData("Production")]
    [InlineData("Staging")]
    public async Task OutsideDevelopment_AnswersNotFound(string environment)
    {
        await using var site = await Site.StartAsync(Shop.Build(), environment);

        using var response = await site.GetAsync(role: "operator");

        Assert.Equal((HttpStatusCode.NotFound, ""), (response.StatusCode, await response.Content.ReadAsStringAsync(Site.Token)));
    }

    [Theory]
    [InlineData("Production", null, HttpStatusCode.Unauthorized)]
    [InlineData("Production", "customer", HttpStatusCode.Forbidden)]
    [InlineData("Production", "operator", HttpStatusCode.OK)]
    [InlineData("Development", null, HttpStatusCode.Unauthorized)]
    public async Task WithAPolicy_ServesOnlyThoseWhoMeetIt(string environment, string? role, HttpStatusCode expected)
    {
        await using var site = await Site.StartAsync(Shop.Build(), environment, app =>
        {
            // begin-snippet: inspector-policy
            app.MapDoInspector("/admin/services", authorizationPolicy: "Operators");
            // end-snippet
            app.MapDoInspector().RequireAuthorization(policy => policy.RequireRole("operator"));
        });

        Assert.Equal(expected, (await site.GetAsync("/admin/services", role)).StatusCode);
        Assert.Equal(expected, (await site.GetAsync("/_do", role)).StatusCode);
    }

    [Fact]
    public async Task PolicyThatAnAnonymousGroupCancels_AnswersNotFound()
    {
        await using var site = await Site.StartAsync(Shop.Build(), "Production", app => app.MapGroup("").AllowAnonymous().MapDoInspector(authorizationPolicy: "Operators"));

        Assert.Equal(HttpStatusCode.NotFound, (await site.GetAsync()).StatusCode);
    }

    [Fact]
    public async Task Viewing_BuildsNothingAndRetriesNothing()
    {
        var (injector, runs) = (new Injector(), 0);
        Db Fail(Injector _) => throw new IOException($"Attempt {++runs}");
        injector.Provide<Db>("lazy", Fail);
        injector.Provide<Db>("eager", Fail).Eager();
        injector.Provide<Db>("failed", Fail);
        Assert.Throws<ProviderException>(() => injector.Invoke<Db>("failed"));
        await using var site = await Site.StartAsync(injector);

        using var response = await site.GetAsync();

        Assert.Contains("Attempt 1", await response.Content.ReadAsStringAsync(Site.Token));
        Assert.Equal(1, runs);
    }

    [Fact]
    public async Task WithAddDo_ShowsTheHostsInjector()
    {
        await using var site = await Site.StartAsync(services => services.AddDo(injector => injector.Provide<Catalog>()));

        using var response = await site.GetAsync();

        Assert.Contains("\"name\":\"Catalog\"", await response.Content.ReadAsStringAsync(Site.Token));
        Assert.Empty(site.Injector.GetBuilt<Catalog>());
    }

    [Fact]
    public async Task WithoutAnInjectorOrWithABlankPolicy_MappingSaysWhatIsWrong()
    {
        await using var app = WebApplication.CreateSlimBuilder().Build();

        Assert.Contains("AddDo", Assert.Throws<InvalidOperationException>(() => app.MapDoInspector()).Message);
        Assert.Throws<ArgumentException>("authorizationPolicy", () => app.MapDoInspector(authorizationPolicy: " "));
    }
}
