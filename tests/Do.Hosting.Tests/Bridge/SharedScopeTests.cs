namespace Do.Hosting.Tests;

/// <summary>Two threads in one host scope, which the host locks as a whole while a scoped factory runs. No graph here has a loop.</summary>
public sealed class SharedScopeTests
{
    private readonly Pause _pause = new();

    [Fact]
    public async Task BuildInsideAHostTransient_DoesNotDeadlockWithARequestForTheSameService()
    {
        using var host = Build(
            injector => injector.ProvideScoped(i => new Api(i.Invoke<Repo>())),
            services => services.AddScoped<Db>().AddTransient(provider =>
            {
                _pause.Wait();
                return new Repo(provider.Get<Db>());
            }));
        using var scope = host.Services.CreateScope();

        var (invoked, taken) = await _pause.RaceAsync(scope.Get<Injector>().Invoke<Api>, () => scope.Get<Api>());

        Assert.Same(invoked, taken);
    }

    [Fact]
    public async Task HostServiceThatWaitsForAnAsyncOne_IsBuiltOnceThoughAnotherProviderAsksForIt()
    {
        using var host = Build(
            injector =>
            {
                injector.ProvideScoped(async (_, _) =>
                {
                    await _pause.WaitAsync();
                    return new Db();
                });
                injector.ProvideScoped(i => new Api(i.Invoke<Repo>()));
            },
            services => services.AddScoped<Repo>());
        using var scope = host.Services.CreateScope();

        var (repo, api) = await _pause.RaceAsync(() => scope.Get<Repo>(), scope.Get<Injector>().Invoke<Api>);

        Assert.Same(repo, api.Repo);
    }

    [Fact]
    public async Task HostServiceOnATransient_GetsWhatAnotherThreadIsBuilding()
    {
        using var host = Build(
            injector =>
            {
                injector.ProvideScoped(i => new Repo(i.Invoke<Db>()));
                injector.ProvideTransient(i => new Api(i.Invoke<Repo>()));
            },
            services => services.AddScoped<Db>().AddScoped(provider =>
            {
                _pause.Wait();
                return new Box(provider.Get<Api>().Repo);
            }));
        using var scope = host.Services.CreateScope();

        var (box, repo) = await _pause.RaceAsync(() => scope.Get<Box>(), scope.Get<Injector>().Invoke<Repo>);

        Assert.Same(repo, box.Items[0]);
    }
}
