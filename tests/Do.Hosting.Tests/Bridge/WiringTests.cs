using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;

namespace Do.Hosting.Tests;

public sealed class WiringTests
{
    [Fact]
    public void WiredProviders_GetTheHostsServicesOnEveryBuild()
    {
        using var host = Build(
            injector =>
            {
                injector.ProvideTransient<Repo>();
                injector.ProvideScoped<Handler>();
            },
            services => services.AddScoped<Db>().AddKeyedSingleton<IClock, Clock>("utc").AddSingleton<FakeClock>());

        for (var request = 0; request < 3; request++)
        {
            using var scope = host.Services.CreateScope();
            Assert.Equal(
                new(new(scope.Get<Db>()), host.Get<ILogger<Handler>>(), host.Get<IOptions<HostOptions>>(), host.Get<IClock>("utc"), host.Get<FakeClock>(), null),
                scope.Get<Handler>());
        }
    }

    [Fact]
    public void WiredTransientOnAHostSingleton_WorksFromTheRootOnEveryBuild()
    {
        using var host = Build(injector => injector.ProvideTransient<Repo>(), services => services.AddSingleton<Db>());
        var injector = host.Get<Injector>();

        Assert.All(Enumerable.Range(0, 100), _ => Assert.Same(host.Get<Db>(), injector.Invoke<Repo>().Db));
    }

    [Fact]
    public void WiredServiceOnAnAsyncScopedOne_ReachesTheHostOnEveryRequest()
    {
        using var host = Build(injector =>
        {
            injector.ProvideScoped(async (_, _) =>
            {
                await Task.Yield();
                return new Db();
            });
            injector.ProvideScoped<Repo>();
        });

        for (var request = 0; request < 3; request++)
        {
            using var scope = host.Services.CreateScope();
            Assert.Same(scope.Get<Repo>().Db, scope.Get<Db>());
        }
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task Validation_KnowsWhatTheHostProvides(bool runProviders)
    {
        var built = new List<Resource>();
        var log = new Log();
        using var host = Build(
            injector =>
            {
                injector.ProvideTransient<Repo>();
                injector.ProvideScoped<Handler>();
            },
            services => services.AddKeyedSingleton<IClock, Clock>("utc").AddScoped(_ => new Resource(log, "disposed")).AddScoped(provider =>
            {
                built.Add(provider.Get<Resource>());
                return new Db();
            }));

        var report = await host.Get<Injector>().ValidateAsync(runProviders, Token).Guarded();

        Assert.Empty(report.Problems);
        Assert.Empty(report.Unchecked);
        Assert.Equal(runProviders ? (1, "disposed") : (0, ""), (built.Count, $"{log}"));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task Validation_FindsWhatNeitherContainerHas(bool runProviders)
    {
        using var host = Build(injector => injector.Provide<Repo>(), services => services.AddKeyedSingleton<Db>("replica"));

        var report = await host.Get<Injector>().ValidateAsync(runProviders, Token).Guarded();

        Assert.Equal(["Repo", "Db"], Assert.IsType<ServiceNotFoundException>(Assert.Single(report.Problems)).Path);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task Validation_FindsSingletonsOnAScopedHostService(bool runProviders)
    {
        using var host = Build(
            injector =>
            {
                injector.ProvideTransient<Repo>();
                injector.Provide<Api>();
                injector.Provide<Repo>("direct");
            },
            services => services.AddScoped<Db>());

        var report = await host.Get<Injector>().ValidateAsync(runProviders, Token).Guarded();

        Assert.Equal(
            ["Api Repo Db", "Repo \"direct\" Db"],
            report.Problems.Select(problem => string.Join(' ', Assert.IsType<LifetimeMismatchException>(problem).Path)).Order());
    }

    internal sealed record Handler(
        Repo Repo, ILogger<Handler> Logger, IOptions<HostOptions> Options, [FromKeyedServices("utc")] IClock Clock, FakeClock? Present = null, Box? Absent = null);
}
