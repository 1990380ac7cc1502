namespace Do.Hosting.Tests;

/// <summary>Many requests at once, on the thread pool. They run apart from other tests, which would share that pool.</summary>
[Collection(typeof(BurstTests))]
[CollectionDefinition(DisableParallelization = true)]
public sealed class BurstTests
{
    [Fact]
    public async Task ColdBurstForAPlainService_BesideAnUnusedAsyncProvider_IsAnswered() => Assert.Equal(200, await BurstAsync<Injector, Clock>(200));

    [Fact]
    public async Task WarmBurstForAPlainService_BesideAnUnusedAsyncProvider_IsAnswered() => Assert.Equal(200, await BurstAsync<Clock, Clock>(200));

    [Fact]
    public async Task WarmBurstForAnAsyncService_IsAnswered() => Assert.Equal(80, await BurstAsync<Db, Db>(80));

    /// <summary>Sends one request and then a burst, and counts the instances that the burst got.</summary>
    private static async Task<int> BurstAsync<TFirst, T>(int requests)
        where TFirst : class
        where T : class
    {
        using var host = Build(injector =>
        {
            injector.Provide<Clock>(Lifetime.Scoped, default, _ => new());
            injector.ProvideScoped(async (_, token) =>
            {
                await Task.Delay(1, token);
                return new Db();
            });
        });
        await host.StartAsync(Token);
        await RequestAsync<TFirst>();

        // The watchdog is on a thread of its own, since a starved pool would not run its timer either.
        return await OnThread(() =>
        {
            var burst = Enumerable.Range(0, requests).Select(_ => RequestAsync<T>()).ToList();
            Assert.True(Task.WhenAll(burst).Wait(Watchdog / 2, Token), $"Only {burst.Count(request => request.IsCompleted)} requests were answered.");
            return burst.Select(request => request.Result).Distinct().Count();
        });

        Task<TService> RequestAsync<TService>()
            where TService : class => Task.Run(async () =>
        {
            await using var scope = host.Services.CreateAsyncScope();
            return scope.ServiceProvider.Get<TService>();
        });
    }
}
