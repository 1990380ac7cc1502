using Microsoft.Extensions.DependencyInjection.Extensions;

namespace Do.Hosting.Tests;

/// <summary>The host wraps, replaces or adds to a key of Do's, on each kind of builder.</summary>
public sealed class WrappingTests
{
    private readonly Log _log = [];

    internal interface IMail;

    public static MatrixTheoryData<string, Lifetime, bool> Cases => new(["application", "classic", "collection"], Enum.GetValues<Lifetime>(), [false, true]);

    [Theory]
    [MemberData(nameof(Cases))]
    public void FactoryThatInvokesTheKeyItReplaced_GetsDosRegistration_WhoeverAsksFirst(string builder, Lifetime lifetime, bool doAsksFirst)
    {
        using var owner = Open(builder, out var provider, services => services
            .AddDo(injector =>
            {
                injector.Provide<IMail>(lifetime, default, _ => new Real());
                injector.ProvideScoped<Checkout>();
            })
            .Replace(new(typeof(IMail), host => new Retrying(host.Get<Injector>().Invoke<IMail>()), Enum.Parse<ServiceLifetime>($"{lifetime}"))));

        for (var request = 0; request < 3; request++)
        {
            using var scope = provider.CreateScope();
            Func<IMail>[] askers = [() => scope.Get<IMail>(), () => scope.Get<Checkout>().Mail];
            var answers = (doAsksFirst ? Enumerable.Reverse(askers) : askers).Select(ask => ask()).ToList();

            Assert.All(answers, mail => Assert.IsType<Real>(Assert.IsType<Retrying>(mail).Inner));
            Assert.Equal(lifetime != Lifetime.Transient, ReferenceEquals(answers[0], answers[1]));
        }
    }

    [Theory]
    [InlineData("application")]
    [InlineData("classic")]
    [InlineData("collection")]
    public void FactoryThatInvokesTheKeyItReplaced_IsStillTheAnswerToInvoke(string builder)
    {
        using var owner = Open(builder, out var provider, services => services
            .AddDo(injector => injector.Provide<IMail, Real>())
            .AddSingleton<IMail>(host => new Retrying(host.Get<Injector>().Invoke<IMail>())));

        var mail = Assert.IsType<Retrying>(provider.Get<IMail>());

        Assert.IsType<Real>(mail.Inner);
        Assert.Same(mail, provider.Get<Injector>().Invoke<IMail>());
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void UniqueMembers_NeverDisplaceTheUnnamedRegistration(string builder, Lifetime lifetime, bool inALaterAddDo)
    {
        using var owner = Open(builder, out var provider, services =>
        {
            void AddMember(Injector injector) => injector.Provide<IMail>(lifetime, Key<IMail>.Unique(), _ => new Fake());
            services.AddDo(injector =>
            {
                AddMember(injector);
                injector.Provide<IMail>(lifetime, default, _ => new Real());
                injector.ProvideScoped<Checkout>();
                (inALaterAddDo ? null : new Action<Injector>(AddMember))?.Invoke(injector);
            });
            _ = inALaterAddDo ? services.AddDo(AddMember) : null;
        });
        using var scope = provider.CreateScope();

        var members = scope.ServiceProvider.GetServices<IMail>().ToList();

        Assert.Equal([typeof(Fake), typeof(Real), typeof(Fake)], members.Select(mail => mail.GetType()));
        Assert.IsType<Real>(scope.Get<Checkout>().Mail);
        Assert.Equal(lifetime != Lifetime.Transient, members[1] == Assert.IsType<Real>(scope.Get<IMail>()));
    }

    [Theory]
    [InlineData("factory", false, "opened, worker")]
    [InlineData("factory", true, "opened, worker")]
    [InlineData("Scrutor", false, "opened, worker")]
    [InlineData("Scrutor", true, "opened, worker")]
    [InlineData("fake", false, "worker")]
    [InlineData("fake", true, "worker")]
    public async Task EagerService_StartsIfTheHostWrapsIt_AndNotIfItIsReplaced(string change, bool isAsync, string expected)
    {
        using var host = Build(
            injector => _ = isAsync
                ? injector.Provide<IMail>(async (_, _) =>
                {
                    await Task.Yield();
                    return OpenMail();
                })
                : injector.Provide<IMail>(_ => OpenMail()).Eager(),
            services => (change switch
            {
                "factory" => services.Replace(ServiceDescriptor.Singleton<IMail>(provider => new Retrying(provider.Get<Injector>().Invoke<IMail>()))),
                "Scrutor" => services.Decorate<IMail, Retrying>(),
                _ => services.RemoveAll<IMail>().AddSingleton<IMail, Fake>(),
            }).AddHostedService(_ => new Worker(() => _log.Add("worker"))));

        await host.StartAsync(Token).Guarded();

        Assert.Equal(expected, _log.ToString());
        Assert.Equal(Microsoft.Extensions.Diagnostics.HealthChecks.HealthStatus.Healthy, (await host.Get<Injector>().HealthCheckAsync(Token)).Status);
        await host.StopAsync(Token);
    }

    [Fact]
    public async Task WrappedEagerServiceThatFails_FailsTheStart()
    {
        using var host = Build(
            injector => injector.Provide<IMail>(_ => throw new IOException()).Eager(),
            services => services.Decorate<IMail, Retrying>().AddHostedService(_ => new Worker(() => _log.Add("worker"))));

        Assert.IsType<IOException>((await Assert.ThrowsAsync<ProviderException>(() => host.StartAsync(Token).Guarded())).InnerException);
        Assert.Empty(_log);
    }

    private static IDisposable Open(string builder, out IServiceProvider provider, Action<IServiceCollection> configure)
    {
        if (builder == "collection")
        {
            var services = new ServiceCollection();
            configure(services);
            return (IDisposable)(provider = services.BuildServiceProvider(validateScopes: true));
        }

        var host = builder == "classic" ? new HostBuilder().ConfigureServices(configure).Build() : BuildFrom(configure);
        provider = host.Services;
        return host;
    }

    private Real OpenMail()
    {
        _log.Enqueue("opened");
        return new();
    }

    internal sealed class Real : IMail;

    internal sealed class Fake : IMail;

    internal sealed record Retrying(IMail Inner) : IMail;

    internal sealed record Checkout(IMail Mail);
}
