namespace Do.Hosting.Tests;

/// <summary>The host does not check what a factory returns, and the injector's own casts are unchecked.</summary>
public sealed class WrongClassTests
{
    [Theory]
    [InlineData(ServiceLifetime.Singleton)]
    [InlineData(ServiceLifetime.Scoped)]
    [InlineData(ServiceLifetime.Transient)]
    public void HostFactoryThatReturnsAnotherClass_IsAnError(ServiceLifetime lifetime)
    {
        using var host = BuildFrom(services => services.AddDo(_ => { }).Add(new(typeof(Db), _ => "text", lifetime)));
        using var scope = host.Services.CreateScope();

        var error = Assert.Throws<InjectorException>(() => scope.Get<Injector>().Invoke<Db>());

        Assert.Contains("The host gave an instance of string for Db.", error.Message);
    }

    [Fact]
    public void NumberForAnEnum_IsUnboxedAsTheHostDoes()
    {
        using var host = BuildFrom(services => services.AddSingleton(typeof(DayOfWeek), _ => 1).AddDo(_ => { }));

        Assert.Equal(DayOfWeek.Monday, host.Get<Injector>().Invoke<DayOfWeek>());
    }

    [Fact]
    public void OnAWarmRequest_ItHasItsPath_AndTheNextRequestWorks()
    {
        var request = 0;
        using var host = BuildFrom(services => services.AddScoped(typeof(Db), _ => request == 4 ? "text" : new Db()).AddDo(injector => injector.ProvideScoped<Repo>()));

        for (; request < 6; request++)
        {
            using var scope = host.Services.CreateScope();
            if (request == 4)
            {
                Assert.Contains("Repo -> Db", Assert.Throws<InjectorException>(() => scope.Get<Repo>()).Message);
            }
            else
            {
                Assert.Same(scope.Get<Db>(), scope.Get<Repo>().Db);
            }
        }
    }
}
