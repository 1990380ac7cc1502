using Microsoft.AspNetCore.Routing;

namespace Do.AspNetCore.Tests;

public sealed class EndpointRegistrarTests
{
    private readonly Log _log = new();

    [Fact]
    public async Task Registrars_MapTheirRoutesOnceEachAndNothingElseIsBuilt()
    {
        await using var site = await Site.StartAsync(
            builder => builder.Services.AddDo(injector =>
            {
                injector.Provide<Db>(_ => throw new InvalidOperationException("It was built."));
                injector.Provide(async (_, _) =>
                {
                    await Task.Yield();
                    return "async";
                });
                injector.Provide(i => new Route(_log, i.Invoke<string>()));
                injector.Alias<IEndpointRegistrar, Route>();
                injector.Provide<IEndpointRegistrar>("forwarded", i => i.Invoke<Route>());
                injector.ProvideValue<object>(new Route(_log, "value"));
                injector.Use("module", module => module.Provide(_ => new Route(_log, "private")).Private());
            }),
            app => app.MapDoEndpoints());

        Assert.Equal("async, value, private", $"{_log}");
        Assert.Equal(_log, await Task.WhenAll(_log.Select(site.GetAsync)));
    }

    [Fact]
    public async Task OverriddenRegistrar_MapsTheFakesRoutes()
    {
        await using var app = Site.Build(builder => builder.Services
            .AddDo(injector => injector.Provide(_ => new Route(_log, "real")))
            .ConfigureDo(injector => injector.OverrideValue(new Route(_log, "fake"))));

        app.MapDoEndpoints();

        Assert.Equal("fake", $"{_log}");
    }

    [Fact]
    public async Task ScopedRegistrar_IsAMismatch()
    {
        await using var app = Site.Build(builder => builder.Services.AddDo(injector => injector.ProvideScoped(_ => new Route(_log, "scoped"))));

        Assert.Throws<LifetimeMismatchException>(app.MapDoEndpoints);
    }

    private sealed class Route(Log log, string name) : IEndpointRegistrar
    {
        public void MapEndpoints(IEndpointRouteBuilder endpoints)
        {
            log.Enqueue(name);
            endpoints.MapGet(name, () => name);
        }
    }
}
