using Microsoft.Extensions.DependencyInjection;

namespace Do.Inspector.Tests.Declared;

/// <summary>Validation and the graph, on what the source generator declares.</summary>
public sealed class GeneratedDeclarationTests : IDisposable
{
    private readonly Injector _injector = new();

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task SeveralFaultsInOneConstructor_AreAllFound(bool runProviders)
    {
        _injector.Provide<Report>();
        _injector.ProvideTransient<Query>();
        _injector.ProvideScoped<Basket>();

        var report = await _injector.ValidateAsync(runProviders, Site.Token);

        Assert.Equal(["Report Db", "Report Cache", "Report Query Basket"], Paths(report));
        Assert.IsType<LifetimeMismatchException>(report.Problems[2]);
        Assert.Empty(report.Unchecked);
    }

    [Fact]
    public async Task DeclaredMismatch_ReadsAsTheOneThatInvokeThrows()
    {
        _injector.Provide<Query>();
        _injector.ProvidePlaceholder<Basket>();

        Assert.Equal(Record.Exception(() => _injector.Invoke<Query>())!.Message, Assert.Single((await CheckAsync()).Problems).Message);
    }

    [Fact]
    public async Task FaultBehindAPlaceholder_IsFoundThoughTheProviderStopsShort()
    {
        _injector.ProvidePlaceholder<Basket>();
        _injector.ProvideScoped(i => Tuple.Create(i.Invoke<Basket>(), i.Invoke<Db>()));

        var report = await _injector.ValidateAsync(cancellationToken: Site.Token);

        Assert.Equal("Db", Assert.Single(report.Problems).Path[^1]);
        Assert.Equal(["Tuple<Basket, Db>"], report.Unchecked);
    }

    [Fact]
    public async Task DeferredDependency_ClosesNoCycleButMustExistAndFit()
    {
        _injector.Provide<object>("a", i => i.Defer<object>("b"));
        _injector.Provide<object>("b", i => i.Invoke<object>("a"));
        Assert.Empty((await CheckAsync()).Problems);

        _injector.ProvideScoped<Basket>();
        _injector.Provide<object>(i => (i.Defer<Db>(), i.Defer<Basket>()));

        Assert.Equal(["object Db", "object Basket"], Paths(await CheckAsync()));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task UncertainDependencies_AreNoProblems(bool runProviders)
    {
        var isOn = false;
        _injector.ProvideScoped<Basket>();
        _injector.Provide<object>("missing", i => isOn ? i.Invoke<Db>() : 0);
        _injector.Provide<object>("scoped", i => isOn ? i.Invoke<Basket>() : 0);
        _injector.Provide<object>("optional", i => i.TryInvoke<Db>(out _));

        var report = await _injector.ValidateAsync(runProviders, Site.Token);

        Assert.Empty(report.Problems);
        Assert.Equal(["object \"missing\"", "object \"scoped\""], report.Unchecked);
    }

    [Fact]
    public async Task Collection_IsFollowedToEachMember()
    {
        _injector.Provide(i => i.InvokeAll<Db>().Count);
        _injector.Provide<Db>("plain");
        _injector.Provide<Db>("counted", i => i.Invoke<int>() > 0 ? new() : new Db());

        Assert.Equal(["int Db \"counted\" int"], Paths(await CheckAsync()));
        Assert.Equal(2, _injector.Explain<int>().Subject!.Dependencies.Count);
    }

    [Fact]
    public async Task ConstructorThatTakesTheInjector_IsUncheckedButItsOtherParametersCount()
    {
        _injector.Provide<Locator>();

        var report = await CheckAsync();
        _injector.Provide<Db>();

        Assert.Equal(["Locator Db"], Paths(report));
        Assert.Equal(["Locator"], report.Unchecked);
        Assert.Equal("Db", Assert.Single(_injector.Explain<Locator>().Subject!.Dependencies).Name);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task WhatTheHostProvides_CountsAsPresent(bool runProviders)
    {
        await using var site = await Site.StartAsync(services => services.AddSingleton<Db>().AddScoped<Basket>().AddDo(injector =>
        {
            injector.ProvideScoped<Query>();
            injector.ProvideScoped<Report>();
        }));

        Assert.Equal(["Report Cache"], Paths(await site.Injector.ValidateAsync(runProviders, Site.Token)));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task SingletonOnAScopedServiceOfTheHost_IsTheMismatchThatInvokeThrows(bool runProviders)
    {
        await using var site = await Site.StartAsync(services => services.AddSingleton<Db>().AddSingleton<Cache>().AddScoped<Basket>().AddDo(injector =>
        {
            injector.ProvideTransient<Query>();
            injector.Provide<Report>();
        }));

        var report = await site.Injector.ValidateAsync(runProviders, Site.Token);

        Assert.Equal(Assert.Throws<LifetimeMismatchException>(() => site.Injector.Invoke<Report>()).Message, Assert.Single(report.Problems).Message);
    }

    public void Dispose() => _injector.Dispose();

    private static IEnumerable<string> Paths(ValidationReport report) => report.Problems.Select(problem => string.Join(' ', problem.Path));

    private Task<ValidationReport> CheckAsync() => _injector.ValidateAsync(runProviders: false, Site.Token);
}

internal sealed record Query(Basket Basket);

internal sealed record Report(Db Db, Cache Cache, Query Query);

internal sealed record Locator(Injector Injector, Db Db);
