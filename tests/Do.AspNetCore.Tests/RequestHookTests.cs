using Microsoft.AspNetCore.Http;

namespace Do.AspNetCore.Tests;

public sealed class RequestHookTests
{
    private readonly Log _log = [];

    [Theory]
    [InlineData("/parameter", "shutdown, disposeAsync")]
    [InlineData("/invoked", "shutdown, disposeAsync")]
    [InlineData("/failing", "shutdown, disposeAsync")]
    [InlineData("/used-by-the-host", "shutdown, user, disposeAsync")]
    [InlineData("/on-the-hosts", "commit, unit, context")]
    [InlineData("/transient", "shutdown, disposeAsync")]
    public async Task Hook_RunsBeforeDispose_WithNoMiddleware(string path, string order)
    {
        var ended = new SemaphoreSlim(0);
        await using var site = await Site.StartAsync(
            builder => builder.Services
                .AddScoped(_ => new OnDispose(() => ended.Release()))
                .AddKeyedScoped("user", (services, _) => new Resource(_log, "user", services.GetRequiredService<Everything>()))
                .AddKeyedScoped("context", (_, _) => new Resource(_log, "context"))
                .AddDo(injector =>
                {
                    injector.ProvideScoped(_ => new Everything(_log));
                    injector.ProvideTransient("transient", _ => new Everything(_log));
                    injector.Resource(_log, Lifetime.Scoped, "unit", "context").WithShutdown(async (_, _) =>
                    {
                        await Task.Yield();
                        _log.Enqueue("commit");
                    });
                }),
            app =>
            {
                // The first parameter is disposed last, which tells that the request's scope has ended.
                app.MapGet("/parameter", (OnDispose end, Everything service) => "");
                app.MapGet("/invoked", (OnDispose end, Injector scope) => $"{scope.Invoke<Everything>()}");
                app.MapGet("/failing", IResult (OnDispose end, Everything service) => throw new IOException());
                app.MapGet("/used-by-the-host", (OnDispose end, [FromKeyedServices("user")] Resource user) => "");
                app.MapGet("/on-the-hosts", (OnDispose end, [FromKeyedServices("unit")] Resource unit) => "");
                app.MapGet("/transient", (OnDispose end, [FromKeyedServices("transient")] Everything service) => "");
            });

        for (var request = 0; request < 4; request++)
        {
            _log.Clear();
            using var response = await site.Client.GetAsync(path, Token);
            await ended.WaitAsync(Token).Guarded();

            Assert.Equal(order, _log.ToString());
        }
    }
}
