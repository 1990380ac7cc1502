namespace Do.Hosting.Tests;

public sealed class NullFactoryTests
{
    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void HostFactoryThatReturnsNull_IsNamedAsTheCauseOnEveryRequest(bool isDecorated)
    {
        var request = 0;
        using var host = BuildFrom(services => services.AddScoped(_ => request % 2 == 0 ? null! : new Db()).AddDo(injector =>
        {
            injector.ProvideScoped<Repo>();
            if (isDecorated)
            {
                injector.Decorate<Db>((_, inner) => inner);
            }
        }));

        for (; request < 6; request++)
        {
            using var scope = host.Services.CreateScope();
            if (request % 2 == 1)
            {
                scope.Get<Repo>();
                continue;
            }

            foreach (var ask in new Func<object>[] { () => scope.Get<Repo>(), () => scope.Get<Injector>().Invoke<Db>() })
            {
                var message = Assert.Throws<ServiceNotFoundException>(ask).Message;
                Assert.Contains("The host's factory for Db returned null.", message);
                Assert.DoesNotContain("registered", message);
            }
        }
    }
}
