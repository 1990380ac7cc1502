namespace Do.Generators.Tests;

/// <summary>The provider of one input registers a service in its scope. The later inputs must see that, in every scope as in the first.</summary>
public sealed class ChangeDuringABuildTests
{
    private const string Shadow = """ProvideValue(new Clock("scope"))""";

    [Theory]
    [InlineData("ProvideScoped<IUser, User>()", Shadow)]
    [InlineData("ProvideTransient<IUser, User>()", """OverrideValue(new Clock("scope"))""")]
    [InlineData("ProvideScoped<IUser>(i => new User(i.Invoke<IStore>(), i.Invoke<Clock>()))", Shadow)]
    [InlineData("ProvideScoped<IUser, NestedUser>()", Shadow)]
    [InlineData("ProvideScoped<IUser, OptionalUser>()", """ProvideValue(new Extra("scope"))""")]
    [InlineData("ProvideScoped<IUser, CollectingUser>()", """ProvideValue("more", new Clock("scope"))""")]
    [InlineData("ProvideScoped<IUser, MembersUser>()", Shadow)]
    [InlineData("Decorate<IStore, User>()", Shadow)]
    [InlineData("Decorate<IStore>((i, inner) => new User(inner, i.Invoke<Clock>()))", Shadow)]
    public void LaterInput_SeesIt(string user, string change)
    {
        var app = Compile($$"""
            interface IUser { string Seen { get; } }
            interface IStore : IUser;
            record Clock(string Name);
            record Extra(string Name);
            record Store(string Seen = "") : IStore;
            record Watch(Clock Clock) : IStore { public string Seen => Clock.Name; }
            record User(IStore Store, Clock Clock) : IStore { public string Seen => Clock.Name; }
            record NestedUser(IStore Store, Watch Watch) : IUser { public string Seen => Watch.Seen; }
            record OptionalUser(IStore Store, Extra? Extra) : IUser { public string Seen => Extra?.Name ?? "none"; }
            record CollectingUser(IStore Store, IEnumerable<Clock> Clocks) : IUser { public string Seen => Clocks.Last().Name; }
            record MembersUser(IEnumerable<IStore> Stores) : IUser { public string Seen => Stores.Last().Seen; }
            public static class App
            {
                public static object Run()
                {
                    var injector = new Injector();
                    injector.Provide(_ => new Clock("root"));
                    injector.ProvideScoped<IStore>(i => { i.{{change}}; return new Store(); });
                    injector.ProvideTransient<IStore, Watch>("watch");
                    injector.ProvideTransient<Watch>();
                    injector.{{user}};
                    injector.Invoke<Watch>();
                    injector.Invoke<IStore>("watch");
                    return Enumerable.Range(0, 4).Select(_ =>
                    {
                        using var scope = injector.CreateScope();
                        return (scope.TryInvoke<IUser>(out var user) ? user : scope.Invoke<IStore>()).Seen;
                    }).ToList();
                }
            }
            """);

        Assert.All([OptimizationLevel.Debug, OptimizationLevel.Release], level =>
            Assert.Equal(Enumerable.Repeat("scope", 4), Run(Generate(app.WithOptions(Options.WithOptimizationLevel(level))))));
    }
}
