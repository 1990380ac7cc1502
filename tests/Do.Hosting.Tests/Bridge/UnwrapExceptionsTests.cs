namespace Do.Hosting.Tests;

public sealed class UnwrapExceptionsTests
{
    [Fact]
    public void ByDefault_TheHostGetsTheWrapperWithThePath()
    {
        using var host = Build(injector => Register(injector, Lifetime.Scoped));
        using var scope = host.Services.CreateScope();

        var error = Assert.Throws<ProviderException>(() => scope.Get<Api>());

        Assert.Equal(["Api", "Repo", "Db"], error.Path);
        Assert.IsType<UnauthorizedAccessException>(error.InnerException);
    }

    [Theory]
    [InlineData(Lifetime.Singleton)]
    [InlineData(Lifetime.Scoped)]
    [InlineData(Lifetime.Transient)]
    public void Unwrapped_TheHostGetsTheProvidersOwnExceptionWithItsStack(Lifetime lifetime)
    {
        using var host = Build(injector => Register(injector, lifetime), Unwrap);

        for (var request = 0; request < 3; request++)
        {
            using var scope = host.Services.CreateScope();
            Assert.Contains(nameof(Refuse), Assert.Throws<UnauthorizedAccessException>(() => scope.Get<Api>()).StackTrace);
        }
    }

    [Fact]
    public void Unwrapped_AnAsyncProvidersExceptionIsItsOwnToo()
    {
        using var host = Build(
            injector => injector.ProvideScoped(async (_, _) =>
            {
                await Task.Yield();
                return Refuse();
            }),
            Unwrap);
        using var scope = host.Services.CreateScope();

        Assert.Contains(nameof(Refuse), Assert.Throws<UnauthorizedAccessException>(() => scope.Get<Db>()).StackTrace);
    }

    [Fact]
    public void Unwrapped_AHostFactorysExceptionBelowADoServiceIsItsOwnToo()
    {
        using var host = Build(injector => injector.ProvideScoped<Repo>(), services => Unwrap(services.AddScoped(_ => Refuse())));
        using var scope = host.Services.CreateScope();

        Assert.Contains(nameof(Refuse), Assert.Throws<UnauthorizedAccessException>(() => scope.Get<Repo>()).StackTrace);
    }

    [Fact]
    public void Unwrapped_TheInjectorStillWraps()
    {
        using var host = Build(injector => Register(injector, Lifetime.Scoped), Unwrap);
        using var scope = host.Services.CreateScope();

        Assert.Throws<ProviderException>(() => scope.Get<Injector>().Invoke<Api>());
    }

    [Fact]
    public void Unwrapped_DosOwnErrorsAreUnchanged()
    {
        using var host = Build(injector => injector.ProvideScoped<Repo>(), Unwrap);
        using var scope = host.Services.CreateScope();

        Assert.Equal(["Repo", "Db"], Assert.Throws<ServiceNotFoundException>(() => scope.Get<Repo>()).Path);
    }

    private static void Unwrap(IServiceCollection services) => services.Configure<DoHostOptions>(o => o.UnwrapExceptions = true);

    private static void Register(Injector injector, Lifetime lifetime)
    {
        injector.Provide<Db>(lifetime, default, _ => Refuse());
        injector.ProvideTransient<Repo>();
        injector.ProvideScoped<Api>();
    }

    private static Db Refuse() => throw new UnauthorizedAccessException();
}
