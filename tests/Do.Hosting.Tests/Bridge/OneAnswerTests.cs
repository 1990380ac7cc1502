using Microsoft.Extensions.DependencyInjection.Extensions;

namespace Do.Hosting.Tests;

/// <summary>A key has one answer, whichever container its consumer is in.</summary>
public sealed class OneAnswerTests
{
    internal interface IMail;

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void HostRegistrationAfterAddDo_WinsInBothContainers(bool removesFirst)
    {
        using var host = Build(
            injector =>
            {
                injector.Provide<IMail, Real>();
                injector.ProvideScoped<Checkout>();
            },
            services => (removesFirst ? services.RemoveAll<IMail>() : services).AddSingleton<IMail, Fake>());
        using var scope = host.Services.CreateScope();

        var mail = Assert.IsType<Fake>(scope.Get<IMail>());

        Assert.Same(mail, scope.Get<Checkout>().Mail);
        Assert.Same(mail, scope.Get<Injector>().Invoke<IMail>());
    }

    [Fact]
    public void LibraryDefault_GivesWayToAnEarlierHostRegistration()
    {
        using var host = BuildFrom(services => services.AddSingleton<IMail, Real>().AddDo(injector =>
        {
            Assert.False(injector.Has<IMail>("other"));
            if (!injector.Has<IMail>())
            {
                injector.Provide<IMail, Fake>();
            }

            injector.Provide<Checkout>();
        }));

        Assert.IsType<Real>(host.Get<IMail>());
        Assert.Same(host.Get<IMail>(), host.Get<Checkout>().Mail);
    }

    [Fact]
    public void CollectionChangedInsideAddDo_IsSeenByTheNextCall()
    {
        using var host = BuildFrom(services => services.AddSingleton<IMail, Real>().AddKeyedSingleton<IMail, Real>("old").AddDo(injector =>
        {
            Assert.True(injector.Has<IMail>() && injector.Has<IMail>("old"));

            // These leave the count as it was.
            services.Replace(ServiceDescriptor.Transient<IMail, Fake>()).RemoveAllKeyed<IMail>("old").AddKeyedSingleton<IMail, Real>("new");

            Assert.False(injector.Has<IMail>("old"));
            Assert.True(injector.Has<IMail>("new"));
            injector.Decorate<IMail>((_, inner) => new Retrying(inner));
        }));

        Assert.IsType<Fake>(Assert.IsType<Retrying>(host.Get<IMail>()).Inner);
        Assert.NotSame(host.Get<IMail>(), host.Get<IMail>());
    }

    [Fact]
    public void DosKeyChangedInsideALaterAddDo_IsTheHostsToTheNextCall()
    {
        using var host = Build(
            injector => _ = (injector.Provide<IMail, Real>(), injector.Provide<IMail, Real>("old")),
            services => services.AddDo(injector =>
            {
                services.RemoveAllKeyed<IMail>("old");
                Assert.False(injector.Has<IMail>("old"));

                services.Replace(ServiceDescriptor.Singleton<IMail, Fake>());
                injector.Decorate<IMail>((_, inner) => new Retrying(inner));
            }));

        Assert.IsType<Fake>(Assert.IsType<Retrying>(host.Get<IMail>()).Inner);
    }

    [Fact]
    public void DosKeyRemovedInsideALaterAddDo_CanBeProvidedAgain()
    {
        using var host = Build(
            injector => injector.Provide<IMail, Real>(),
            services => services.AddDo(injector =>
            {
                services.RemoveAll<IMail>();
                injector.Provide<IMail, Fake>();
            }));

        Assert.IsType<Fake>(Assert.Single(host.Get<IEnumerable<IMail>>()));
        Assert.Same(host.Get<IMail>(), host.Get<Injector>().Invoke<IMail>());
    }

    [Fact]
    public void HostsKeyedInstanceOfATypeThatIsAlsoScoped_PassesScopeValidation()
    {
        var mail = new Fake();
        using var host = Build(
            injector => injector.ProvideScoped(i => new Checkout(i.Invoke<IMail>("named"))),
            services => services.AddScoped<IMail, Real>().AddKeyedSingleton<IMail>("named", mail));
        using var scope = host.Services.CreateScope();

        Assert.Same(mail, scope.Get<Checkout>().Mail);
    }

    public static MatrixTheoryData<ServiceLifetime, bool> Changes => new(Enum.GetValues<ServiceLifetime>(), [false, true]);

    [Theory]
    [MemberData(nameof(Changes))]
    public void DecoratedHostService_IsDecoratedInBothContainersAndKeepsItsLifetime(ServiceLifetime lifetime, bool inConfigureDo) => AssertChanged(
        lifetime,
        inConfigureDo,
        injector => injector.Decorate<IMail>((_, inner) => new Retrying(inner)),
        mail => Assert.IsType<Real>(Assert.IsType<Retrying>(mail).Inner));

    [Theory]
    [MemberData(nameof(Changes))]
    public void OverriddenHostService_IsReplacedInBothContainersAndKeepsItsLifetime(ServiceLifetime lifetime, bool inConfigureDo) =>
        AssertChanged(lifetime, inConfigureDo, injector => injector.Override<IMail>(_ => new Fake()), mail => Assert.IsType<Fake>(mail));

    [Fact]
    public void HostFactoryThatInvokesTheKeyItReplaced_GetsDosRegistration()
    {
        using var host = Build(
            injector =>
            {
                injector.Provide<IMail, Real>();
                injector.Provide<Checkout>();
            },
            services => services.Replace(ServiceDescriptor.Singleton<IMail>(provider => new Retrying(provider.Get<Injector>().Invoke<IMail>()))));

        var mail = Assert.IsType<Retrying>(host.Get<IMail>());

        Assert.IsType<Real>(mail.Inner);
        Assert.Same(mail, host.Get<Checkout>().Mail);
    }

    [Fact]
    public void UniqueMember_NeverDisplacesTheUnnamedRegistration()
    {
        using var host = Build(injector =>
        {
            injector.Provide<IMail, Real>();
            injector.Provide<IMail, Fake>(Key<IMail>.Unique());
        });

        Assert.IsType<Real>(host.Get<IMail>());
        Assert.Same(host.Get<IMail>(), host.Get<Injector>().Invoke<IMail>());
        Assert.Equal([typeof(Real), typeof(Fake)], host.Services.GetServices<IMail>().Select(mail => mail.GetType()));
    }

    [Fact]
    public void LoneUniqueMember_IsTheHostsAnswerButNotDos()
    {
        using var host = Build(injector => injector.Provide<IMail, Fake>(Key<IMail>.Unique()));

        Assert.IsType<Fake>(host.Get<IMail>());
        Assert.Throws<ServiceNotFoundException>(() => host.Get<Injector>().Invoke<IMail>());
    }

    [Fact]
    public async Task ProviderBuiltEarly_HasItsOwnInstancesAndLeavesTheHostWorking()
    {
        var log = new Log();
        Resource? seeded = null;
        using var host = Build(
            injector => injector.Resource(log, "db"),
            services =>
            {
                using var early = services.BuildServiceProvider();
                seeded = early.Get<Resource>("db");
            });
        Assert.Equal("db", log.ToString());

        await host.StartAsync(Token);

        Assert.NotSame(seeded, host.Get<Resource>("db"));
        await host.StopAsync(Token);
        host.Dispose();
        Assert.Equal("db, db", log.ToString());
    }

    [Fact]
    public void TwoProvidersOfOneCollection_ShareNothing()
    {
        var services = new ServiceCollection().AddSingleton<IMail, Real>().AddDo(injector => injector.Provide<Checkout>());
        using var first = services.BuildServiceProvider();
        using var second = services.BuildServiceProvider();

        Assert.Same(first.Get<IMail>(), first.Get<Checkout>().Mail);
        Assert.Same(second.Get<IMail>(), second.Get<Checkout>().Mail);
        Assert.NotSame(first.Get<IMail>(), second.Get<IMail>());
    }

    private static void AssertChanged(ServiceLifetime lifetime, bool inConfigureDo, Action<Injector> change, Action<IMail> check)
    {
        using var host = BuildFrom(services =>
        {
            services.Add(new ServiceDescriptor(typeof(IMail), typeof(Real), lifetime));
            services.AddDo(injector => injector.ProvideScoped<Checkout>());
            _ = inConfigureDo ? services.ConfigureDo(change) : services.AddDo(change);
        });
        using var first = host.Services.CreateScope();
        using var second = host.Services.CreateScope();

        IMail[] answers = [first.Get<IMail>(), first.Get<Checkout>().Mail, second.Get<IMail>(), second.Get<Checkout>().Mail];

        Assert.All(answers, check);
        Assert.Equal(lifetime != ServiceLifetime.Transient, ReferenceEquals(answers[0], answers[1]));
        Assert.Equal(lifetime == ServiceLifetime.Singleton, ReferenceEquals(answers[1], answers[3]));
    }

    internal sealed class Real : IMail;

    internal sealed class Fake : IMail;

    internal sealed record Retrying(IMail Inner) : IMail;

    internal sealed record Checkout(IMail Mail);
}
