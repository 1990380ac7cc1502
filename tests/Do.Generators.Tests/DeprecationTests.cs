namespace Do.Generators.Tests;

public sealed class DeprecationTests
{
    private const string Types = """
        using System.Diagnostics.CodeAnalysis;
        class Old { [Obsolete("Use New.")] public Old() { } }
        class Bare { [Obsolete] public Bare() { } }
        class Coded { [Obsolete("Gone.", DiagnosticId = "SHOP1")] public Coded() { } }
        class Trial { [Experimental("TRIAL1")] public Trial() { } }
        class Page { [Inject, Obsolete] public Old? Old { get; set; } }
        """;

    [Theory]
    [InlineData("i.{|CS0618:Provide<Old>|}();", "'Old.Old()' is obsolete: 'Use New.'")]
    [InlineData("i.{|CS0612:Create<Bare>|}();", "'Bare.Bare()' is obsolete")]
    [InlineData("i.{|SHOP1:ProvideScoped<Coded>|}();", "Gone.")]
    [InlineData("i.{|TRIAL1:Provide<object, Trial>|}();", "'Trial.Trial()' is experimental")]
    [InlineData("i.{|CS0612:Fill|}(new Page());", "'Page.Old' is obsolete")]
    [InlineData("i.{|CS0618:ProvideAll<Old>|}(Lifetime.Scoped);", "Use New.")]
    public async Task Wiring_WarnsAsNewWould(string statement, string expected) =>
        Assert.Contains(expected, Assert.Single(await VerifyAsync($"{Types} static class App {{ static void Compose(Injector i) {{ {statement} }} }}")));

    [Fact]
    public async Task WhatSilencesNew_SilencesWiring() => await VerifyAsync(Types + """

        static class App
        {
            [Obsolete] static void InObsolete(Injector i) => i.Use(m => m.Provide<Old>());
            [Experimental("TRIAL2")] static void InExperimental(Injector i) => i.Provide<Trial>();
        #pragma warning disable 618, TRIAL1
            static void Disabled(Injector i) { i.Provide<Old>(); i.Provide<Trial>(); }
        }
        """);
}
