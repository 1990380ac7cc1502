namespace Do.Hosting.Tests;

/// <summary>Many requests at once, on the thread pool. They run apart from other tests, which would share that pool.</summary>
[Collection(typeof(BurstTests))]
[CollectionDefinition(DisableParallelization = true)]
public sealed class BurstTests
{
    [Fact]
    public async Task ColdBurstForAPlainService_BesideAnUnusedAsyncProvider_IsAnswered() => Assert.Equal(200, await BurstAsync<Injector, Box>(200));

    [Fact]
    public async Task WarmBurstForAPlainService_BesideAnUnusedAsyncProvider_IsAnswered() => Assert.Equal(200, await BurstAsync<Box, Box>(200));

    [Fact]
    public async Task WarmBurstForAnAsyncService_IsAnswered() => Assert.Equal(80, await BurstAsync<Db, Db>(80));

    /// <summary>Sends one request and then a burst, and counts the instances that the burst got.</summary>
    private static async Task<int> BurstAsync<TFirst, T>(int requests)
        where TFirst : class
        where T : class
    {
        var host = Build(injector =>
        {
            injector.Provide<Box>(Lifetime.Scoped, default, _ => new(Thread.CurrentThread));
            injector.ProvideScoped(async (_, token) =>
            {
                await Task.Delay(1, token);
                return new Db();
            });
        });
        await host.StartAsync(Token);
        await RequestAsync<TFirst>(Task.CompletedTask);

        // The watchdog is on a thread of its own, since a starved pool would not run its timer either.
        var instances = await OnThread(() =>
        {
            // The gate puts the whole burst in the pool's queue ahead of any work that its first request adds.
            var gate = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
            var burst = Enumerable.Range(0, requests).Select(_ => RequestAsync<T>(gate.Task)).ToList();
            gate.SetResult();
            Assert.True(Task.WhenAll(burst).Wait(Watchdog / 2, Token), $"Only {burst.Count(request => request.IsCompleted)} requests were answered.");
            return burst.Select(request => request.Result).Distinct().Count();
        });

        // Not after a stall, when this would hang too.
        host.Dispose();
        return instances;

        async Task<TService> RequestAsync<TService>(Task gate)
            where TService : class
        {
            await gate.ConfigureAwait(ConfigureAwaitOptions.ForceYielding);
            await using var scope = host.Services.CreateAsyncScope();
            var service = scope.ServiceProvider.Get<TService>();

            // Whether a hand-over starves the pool depends on timing. That there was one does not.
            Assert.True(service is not Box box || box.Items[0] == Thread.CurrentThread, "A plain service was built on another thread.");
            return service;
        }
    }
}
