namespace Do.Hosting.Tests;

/// <summary>A collection has the members of both containers, in the order of their registration.</summary>
public sealed class SharedCollectionTests
{
    private readonly Log _log = new();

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

    private static string Names(IEnumerable<Rule> rules) => string.Join(' ', rules.Select(rule => rule.Name));

    [System.Diagnostics.CodeAnalysis.SuppressMessage("Performance", "CA1859", Justification = "The return type is the service type.")]
    private IHostedService Hosted(string name) => new Worker(() => _log.Add($"+{name}"), _ => _log.Add($"-{name}"));

    internal sealed record Rule(string Name);

    internal sealed record RuleBook(IEnumerable<Rule> Rules);
}
