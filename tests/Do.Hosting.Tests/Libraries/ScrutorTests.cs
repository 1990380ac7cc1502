namespace Do.Hosting.Tests;

public sealed class ScrutorTests
{
    private readonly Log _log = new();

    internal interface IMail;

    [Theory]
    [InlineData(Lifetime.Singleton)]
    [InlineData(Lifetime.Scoped)]
    [InlineData(Lifetime.Transient)]
    public void DoServiceThatScrutorDecorates_IsDecoratedInBothContainers(Lifetime lifetime)
    {
        using var host = Build(
            injector =>
            {
                injector.Provide<IMail>(lifetime, default, _ => new Smtp(_log));
                injector.ProvideScoped<Checkout>();
            },
            services => services.Decorate<IMail, Retrying>());

        using (var scope = host.Services.CreateScope())
        {
            var (hosts, dos) = (scope.Get<IMail>(), scope.Get<Checkout>().Mail);
            Assert.All([hosts, dos], mail => Assert.IsType<Smtp>(Assert.IsType<Retrying>(mail).Inner));
            Assert.Equal(lifetime != Lifetime.Transient, ReferenceEquals(hosts, dos));
        }

        host.Dispose();
        Assert.Equal(lifetime == Lifetime.Transient ? 2 : 1, _log.Count);
    }

    [Fact]
    public void DecoratorsOfBothKinds_NestInTheOrderOfTheirCalls()
    {
        using var host = BuildFrom(services => services
            .AddDo(injector =>
            {
                injector.ProvideScoped<IMail>(_ => new Smtp(_log));
                injector.Decorate<IMail>((_, inner) => new Timed(inner));
                injector.ProvideScoped<Checkout>();
            })
            .Decorate<IMail, Retrying>()
            .AddDo(injector => injector.Decorate<IMail>((_, inner) => new Timed(inner))));
        using var scope = host.Services.CreateScope();

        var mail = scope.Get<Checkout>().Mail;

        Assert.True(mail is Timed { Inner: Retrying { Inner: Timed { Inner: Smtp } } }, $"{mail}");
        Assert.Same(mail, scope.Get<IMail>());
    }

    [Fact]
    public void UniqueMembers_AreEachDecorated()
    {
        using var host = Build(
            injector =>
            {
                injector.Provide<IMail>(Key<IMail>.Unique(), _ => new Smtp(_log));
                injector.Provide<IMail>(Key<IMail>.Unique(), _ => new Timed(new Smtp(_log)));
                injector.Provide<Broadcast>();
            },
            services => services.Decorate<IMail, Retrying>());

        var mails = host.Get<Broadcast>().Mails;

        Assert.Equal([typeof(Smtp), typeof(Timed)], mails.Select(mail => Assert.IsType<Retrying>(mail).Inner.GetType()));
        Assert.Equal(mails, host.Services.GetServices<IMail>(), ReferenceEqualityComparer.Instance);
    }

    internal sealed class Smtp(Log log) : IMail, IDisposable
    {
        public void Dispose() => log.Enqueue("disposed");
    }

    internal sealed record Retrying(IMail Inner) : IMail;

    internal sealed record Timed(IMail Inner) : IMail;

    internal sealed record Checkout(IMail Mail);

    internal sealed record Broadcast(IEnumerable<IMail> Mails);
}
