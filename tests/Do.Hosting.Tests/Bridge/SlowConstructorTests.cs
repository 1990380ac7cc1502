namespace Do.Hosting.Tests;

public sealed class SlowConstructorTests
{
    [Fact]
    public async Task SlowHostConstructor_IsNoCycleToAnotherRequest()
    {
        var slow = new Pause();
        using var host = Build(
            injector =>
            {
                injector.Provide<Repo>();
                injector.ProvideTransient(i => new Box(i.Invoke<Repo>()));
            },
            services => services.AddSingleton<Api>().AddSingleton(_ =>
            {
                slow.Wait();
                return new Db();
            }));
        var first = OnThread(host.Get<Injector>().Invoke<Repo>);
        await slow.Reached;
        Task<Repo>[] others = [OnThread(() => host.Get<Api>().Repo), OnThread(() => (Repo)host.Get<Box>().Items[0])];

        // Real time, since the subject is that no timer takes this wait for a deadlock.
        await Task.Delay(TimeSpan.FromSeconds(5), Token);
        slow.Release();

        var repo = await first;
        Assert.All(await Task.WhenAll(others), other => Assert.Same(repo, other));
    }
}
