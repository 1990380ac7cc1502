using Microsoft.Extensions.DependencyInjection.Extensions;

namespace Do.Hosting.Tests;

/// <summary>A collection has the members of both containers, in the order of their registration.</summary>
public sealed class SharedCollectionTests
{
    private readonly Log _log = new();

    internal interface ICheck;

    [Fact]
    public void UniqueMembers_AreInTheHostsCollection()
    {
        using var host = Build(injector =>
        {
            injector.Provide(Key<Rule>.Unique(), _ => new Rule("a"));
            injector.Provide(Key<Rule>.Unique(), _ => new Rule("b"));
        });

        Assert.Equal("a b", Names(host.Services.GetServices<Rule>()));
    }

    [Fact]
    public void WiredCollection_HasTheHostsMembersWithDosInTheirPlaces()
    {
        using var host = BuildFrom(services => services
            .AddSingleton(new Rule("a"))
            .AddDo(injector =>
            {
                injector.ProvideScoped<RuleBook>();
                injector.Provide(Key<Rule>.Unique(), _ => new Rule("b"));
            })
            .AddScoped(_ => new Rule("c"))
            .AddDo(injector => injector.ProvideTransient(_ => new Rule("d"))));
        using var scope = host.Services.CreateScope();

        Assert.Equal("a b c d", Names(scope.Get<RuleBook>().Rules));
        Assert.Equal("a b c d", Names(scope.ServiceProvider.GetServices<Rule>()));
        Assert.Equal("b d", Names(scope.Get<Injector>().InvokeAll<Rule>()));
    }

    [Fact]
    public void NamedMember_IsKeyedToTheHostAndStaysInAWiredCollection()
    {
        using var host = BuildFrom(services => services
            .AddSingleton(new Rule("a"))
            .AddDo(injector =>
            {
                injector.Provide<RuleBook>();
                injector.Provide("named", _ => new Rule("b"));
            })
            .AddSingleton(new Rule("c")));

        Assert.Equal("a b c", Names(host.Get<RuleBook>().Rules));
        Assert.Equal("a c", Names(host.Services.GetServices<Rule>()));
        Assert.Equal("b", host.Get<Rule>("named").Name);
    }

    [Fact]
    public async Task HostedServices_AreStartedAndStoppedInOrderUnderAnyKindOfKey()
    {
        using var host = BuildFrom(services => services
            .AddSingleton(Hosted("first"))
            .AddDo(injector =>
            {
                injector.Provide(_ => Hosted("unnamed"));
                injector.Provide("b", _ => Hosted("named"));
                injector.Provide(Key<IHostedService>.Unique(), _ => Hosted("unique"));
            })
            .AddSingleton(Hosted("last")));

        await host.StartAsync(Token);
        await host.StopAsync(Token);

        Assert.Equal("+first, +unnamed, +named, +unique, +last, -last, -unique, -named, -unnamed, -first", _log.ToString());
    }

    [Fact]
    public void SecondUnnamedHostedService_IsAnErrorThatOffersUnique()
    {
        var error = Assert.Throws<DuplicateServiceException>(() => Build(injector =>
        {
            injector.Provide(_ => Hosted("a"));
            injector.Provide(_ => Hosted("b"));
        }));

        Assert.Contains("Unique()", error.Message);
    }

    [Theory]
    [InlineData("unnamed")]
    [InlineData("named")]
    [InlineData("unique")]
    [InlineData("alias")]
    [InlineData("value")]
    public async Task HostedServiceThatDoHasAlready_IsNotAddedAgain(string form)
    {
        using var host = Build(
            injector => _ = form switch
            {
                "unnamed" => injector.Provide<IHostedService, Cleaner>(),
                "named" => injector.Provide<IHostedService, Cleaner>("named"),
                "unique" => injector.Provide<IHostedService, Cleaner>(Key<IHostedService>.Unique()),
                "alias" => (injector.Provide<Cleaner>(), injector.Alias<IHostedService, Cleaner>(Key<IHostedService>.Unique())).Item2,
                _ => injector.ProvideValue<IHostedService>(new Cleaner(_log)),
            },
            services => services.AddSingleton(_log).AddHostedService<Cleaner>().AddHostedService(_ => new Worker(() => _log.Add("other"))));

        await host.StartAsync(Token);
        await host.StopAsync(Token);

        Assert.Equal("cleaner, other", $"{_log}");
    }

    [Fact]
    public void TryAddEnumerable_SkipsOnlyTheClassesThatDoHasUnderThatKey()
    {
        using var host = Build(
            injector =>
            {
                injector.ProvideAll<ICheck>(Lifetime.Transient);
                injector.Provide<ICheck, Paid>("named");
            },
            services => services.TryAddEnumerable([
                ServiceDescriptor.Transient<ICheck, InStock>(),
                ServiceDescriptor.Transient<ICheck, Paid>(),
                ServiceDescriptor.KeyedTransient<ICheck, Paid>("named"),
                ServiceDescriptor.KeyedTransient<ICheck, InStock>("named")]));

        Assert.Equal([typeof(InStock), typeof(Paid)], host.Services.GetServices<ICheck>().Select(check => check.GetType()));
        Assert.Equal([typeof(Paid), typeof(InStock)], host.Services.GetKeyedServices<ICheck>("named").Select(check => check.GetType()));
    }

    [Fact]
    public void OverrideInARequest_MayHaveAnotherClassThanTheHostWasTold()
    {
        using var host = Build(injector => injector.ProvideScoped<ICheck, Paid>());
        using var scope = host.Services.CreateScope();

        scope.Get<Injector>().Override<ICheck, InStock>();

        Assert.IsType<InStock>(scope.Get<ICheck>());
    }

    [Fact]
    public void StructUnderAnInterface_ReachesTheHost()
    {
        using var host = Build(injector => _ = (injector.ProvideValue(7), injector.Alias<IComparable, int>()));

        Assert.Equal(7, host.Get<IComparable>());
    }

    private static string Names(IEnumerable<Rule> rules) => string.Join(' ', rules.Select(rule => rule.Name));

    [System.Diagnostics.CodeAnalysis.SuppressMessage("Performance", "CA1859", Justification = "The return type is the service type.")]
    private IHostedService Hosted(string name) => new Worker(() => _log.Add($"+{name}"), _ => _log.Add($"-{name}"));

    internal sealed class InStock : ICheck;

    internal sealed class Paid : ICheck;

    internal sealed class Cleaner(Log log) : IHostedService
    {
        public Task StartAsync(CancellationToken cancellationToken) => log.Add("cleaner");

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }

    internal sealed record Rule(string Name);

    internal sealed record RuleBook(IEnumerable<Rule> Rules);
}
