using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc;

namespace Do.AspNetCore.Tests;

public sealed record Greeting(string Text);

public readonly record struct Tenant(string Name);

[ApiController]
public sealed class GreetingController(Greeting greeting, [FromKeyedServices("formal")] Greeting formal) : ControllerBase
{
    [HttpGet("/controller")]
    public string Get() => $"{greeting.Text} {formal.Text}";
}

public sealed class InjectionTests
{
    private readonly Log _log = new();

    [Fact]
    public async Task Services_ReachMinimalApisControllersAndMiddleware()
    {
        await using var site = await Site.StartAsync(
            builder =>
            {
                builder.Services.AddControllers().AddApplicationPart(typeof(GreetingController).Assembly);
                builder.Services.AddDo(injector =>
                {
                    injector.Provide(async (_, _) =>
                    {
                        await Task.Yield();
                        return new Greeting("hi");
                    });
                    injector.ProvideScoped<Greeting>("formal", _ => new("good day"));
                    injector.ProvideTransient(_ => new Port(80));
                });
            },
            app =>
            {
                app.UseMiddleware<GreetingMiddleware>();
                app.MapControllers();
                app.MapGet("/minimal", (Greeting greeting, [FromKeyedServices("formal")] Greeting formal, Port port) => $"{greeting.Text} {formal.Text} {port.Number}");
            });

        Assert.Equal("hi good day 80", await site.GetAsync("/minimal"));
        Assert.Equal("hi good day", await site.GetAsync("/controller"));
        Assert.Equal("hi 80", await site.GetAsync("/middleware"));
    }

    [Fact]
    public async Task Provider_GetsTheHostsHttpClientFactoryAndTheCurrentRequest()
    {
        await using var site = await Site.StartAsync(
            builder =>
            {
                builder.Services.AddHttpContextAccessor().AddHttpClient("named", client => client.Timeout = TimeSpan.FromSeconds(7));
                builder.Services.AddDo(injector => injector.ProvideScoped(i =>
                    new Greeting($"{i.Invoke<IHttpClientFactory>().CreateClient("named").Timeout.Seconds} {i.Invoke<IHttpContextAccessor>().HttpContext!.Request.Path}")));
            },
            app => app.MapGet("/{any}", (Greeting greeting) => greeting.Text));

        Assert.Equal(("7 /a", "7 /b"), (await site.GetAsync("/a"), await site.GetAsync("/b")));
    }

    [Fact]
    public async Task PlaceholderFilledByMiddleware_StaysWithItsOwnRequest()
    {
        await using var site = await Site.StartAsync(
            builder => builder.Services.AddDo(injector =>
            {
                injector.ProvidePlaceholder<Tenant>();
                injector.ProvideScoped(i => new Greeting(i.Invoke<Tenant>().Name));
            }),
            app =>
            {
                // begin-snippet: hosting-placeholder
                app.Use((context, next) =>
                {
                    var scope = context.RequestServices.GetRequiredService<Injector>();
                    scope.ProvideValue(new Tenant(context.Request.Query["tenant"].ToString()));
                    return next(context);
                });
                // end-snippet
                app.MapGet("/", (Greeting greeting, Tenant tenant, Injector scope) => $"{greeting.Text} {tenant.Name} {scope.Invoke<Tenant>().Name}");
            });

        var answers = await Task.WhenAll(Enumerable.Range(0, 50).Select(i => site.GetAsync($"/?tenant={i}")));

        Assert.Equal(Enumerable.Range(0, 50).Select(i => $"{i} {i} {i}"), answers);
    }

    [Fact]
    public async Task RequestInFlightAtStop_EndsAndIsDisposedBeforeTheSingletonsStop()
    {
        var pause = new Pause();
        await using (var site = await Site.StartAsync(
            builder => builder.Services.AddDo(injector =>
            {
                injector.Resource(_log, "pool").WithShutdown((_, _) =>
                {
                    _log.Enqueue("pool hook");
                    return default;
                });
                injector.Resource(_log, Lifetime.Scoped, "db", "pool");
                injector.Resource(_log, Lifetime.Scoped, "repo", "db");
            }),
            app => app.MapGet("/", async ([FromKeyedServices("repo")] Resource repo, [FromKeyedServices("db")] Resource db, Injector scope) =>
            {
                await pause.WaitAsync();
                return $"{scope.Invoke<Resource>("pool") == db.Uses[0]}";
            })))
        {
            var request = site.GetAsync("/");
            await pause.Reached;
            var stopping = site.App.StopAsync(Token);
            pause.Release();

            Assert.Equal("True", await request);
            await stopping.Guarded();
        }

        Assert.Equal("repo, db, pool hook, pool", $"{_log}");
    }

    [Fact]
    public async Task RequestThatClosesItsInjectorFirst_RunsTheHookOfAParameterBeforeItsDispose()
    {
        await using (var site = await Site.StartAsync(
            builder => builder.Services.AddDo(injector => injector.ProvideScoped(_ => new Everything(_log))),
            app =>
            {
                app.Use((context, next) =>
                {
                    context.Response.RegisterForDisposeAsync(context.RequestServices.GetRequiredService<Injector>());
                    return next(context);
                });
                app.MapGet("/", (Everything service) => "done");
            }))
        {
            await site.GetAsync("/");
        }

        Assert.Equal("shutdown, disposeAsync", $"{_log}");
    }

    [Fact]
    public async Task DisposableFakeFromConfigureDo_ReachesAHandlerAndIsNotDisposed()
    {
        await using (var site = await Site.StartAsync(
            builder => builder.Services.ConfigureDo(injector => injector.OverrideValue(new Resource(_log, "fake")))
                .AddDo(injector => injector.ProvideScoped<Resource>(_ => throw new IOException())),
            app => app.MapGet("/", (Resource fake, Injector scope) => $"{fake == scope.Invoke<Resource>()}")))
        {
            Assert.Equal("True", await site.GetAsync("/"));
        }

        Assert.Empty(_log);
    }

    private sealed class GreetingMiddleware(RequestDelegate next, Greeting greeting)
    {
        public Task InvokeAsync(HttpContext context, Port port) =>
            context.Request.Path == "/middleware" ? context.Response.WriteAsync($"{greeting.Text} {port.Number}") : next(context);
    }
}
