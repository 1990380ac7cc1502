namespace Do.Hosting.Tests;

/// <summary>A service of the host that takes the injector is a user of what it invokes, though nothing records that.</summary>
public sealed class InjectedInjectorTests
{
    private readonly Log _log = new();

    public static MatrixTheoryData<Lifetime, bool, string> Requests => new([Lifetime.Singleton, Lifetime.Scoped], [true, false], ["db", "other"]);

    [Theory]
    [MemberData(nameof(Requests))]
    public void WhatItInvoked_OutlivesItWhateverTheHostTakesNext(Lifetime lifetime, bool isBuiltBefore, string next)
    {
        var host = Build(
            injector =>
            {
                injector.Resource(_log, lifetime, "db");
                injector.Resource(new(), Lifetime.Transient, "other");
            },
            services => AddUser(services, lifetime));

        host.UseAndDispose(lifetime, services =>
        {
            _ = isBuiltBefore ? services.Get<Injector>().Invoke<Resource>("db") : null;
            services.Get<Resource>();
            services.Get<Resource>(next);
        });

        Assert.Equal("user, db", $"{_log}");
    }

    [Theory]
    [InlineData(Lifetime.Singleton, Lifetime.Singleton)]
    [InlineData(Lifetime.Scoped, Lifetime.Transient)]
    public void WhatItInvokedWhileAProviderAskedForIt_OutlivesIt(Lifetime lifetime, Lifetime ofDb)
    {
        var host = Build(
            injector =>
            {
                injector.Resource(_log, ofDb, "db");
                injector.Provide<Box>(lifetime, default, i => new(i.Invoke<Resource>()));
            },
            services => AddUser(services, lifetime));

        host.UseAndDispose(lifetime, services => services.Get<Box>());

        Assert.Equal("user, db", $"{_log}");
    }

    private void AddUser(IServiceCollection services, Lifetime lifetime) => services.Add(new(
        typeof(Resource), provider => new Resource(_log, "user", provider.Get<Injector>().Invoke<Resource>("db")), Enum.Parse<ServiceLifetime>($"{lifetime}")));
}
