namespace Do.Hosting.Tests;

/// <summary>What a service invokes after it was built cannot go below it on the host's disposal list.</summary>
public sealed class LateUseTests
{
    private readonly Log _log = new();

    public static TheoryData<Lifetime> Shared => [Lifetime.Singleton, Lifetime.Scoped];

    [Theory]
    [MemberData(nameof(Shared))]
    public void DependencyOfADeferredService_OutlivesBoth(Lifetime lifetime) => Check(lifetime, "user, repo, db", services => Use(services.Get<Resource>("user")));

    [Theory]
    [MemberData(nameof(Shared))]
    public void DeferredServiceThatTheHostThenTakes_GoesFirstWithAWarning(Lifetime lifetime)
    {
        var logs = Check(lifetime, "repo, db, user", services => Assert.Same(Use(services.Get<Resource>("user")), services.Get<Resource>("repo")));

        Assert.StartsWith("The host took Resource \"repo\" after Resource \"user\"", Assert.Single(logs).Message);
    }

    private static Resource Use(Resource user) => ((Lazy<Resource>)user.Uses[0]).Value;

    private Logs Check(Lifetime lifetime, string expected, Action<IServiceProvider> work)
    {
        using var host = Build(injector =>
        {
            injector.Resource(_log, lifetime, "db");
            injector.Resource(_log, lifetime, "repo", "db");
            injector.Provide<Resource>(lifetime, "user", i => new(_log, "user", i.Defer<Resource>("repo")));
        });
        var logs = host.Get<Logs>();

        for (var request = 0; request < (lifetime == Lifetime.Scoped ? 3 : 1); request++)
        {
            _log.Clear();
            using (IDisposable place = lifetime == Lifetime.Scoped ? host.Services.CreateScope() : host)
            {
                work((place as IServiceScope)?.ServiceProvider ?? host.Services);
            }

            Assert.Equal(expected, $"{_log}");
        }

        return logs;
    }
}
