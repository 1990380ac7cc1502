namespace Do.Generators.Tests;

/// <summary>One generator cannot see another's output, so whatever that changes must fail the build, and with Do's error alone.</summary>
public sealed class OtherGeneratorTests
{
    [Theory]
    [InlineData("record Car([Named(Late.Name)] Db Db);", "class Late { public const string Name = \"replica\"; }", "Invoke<Db>(\"replica\")")]
    [InlineData("record Car([Named(Car.Name)] Db Db) { const string Name = Late.Name + \"s\"; }", "class Late { public const string Name = \"db\"; }", "Invoke<Db>(\"dbs\")")]
    [InlineData("record Car(int Seats = Late.Seats);", "class Late { public const int Seats = 5; }", "foundSeats : 5")]
    [InlineData("partial class Car;", "partial class Car { public Car(Db db) { } }", "new Car(i.Invoke<Db>())")]
    [InlineData("partial class Car { public Car() { } }", "partial class Car { [Inject] public Car(Db db) { } }", "new Car(i.Invoke<Db>())")]
    [InlineData("partial class Car;", "partial class Car { [Inject] public Db Db { get; set; } = null!; }", "{ Db = i.Invoke<Db>() }")]
    [InlineData("partial class Car;", "partial class Car { public required Db Db { get; init; } }", "{ Db = i.Invoke<Db>() }")]
    [InlineData("partial class Base; class Car : Base;", "partial class Base { [Inject] public Db Db = null!; }", "{ Db = i.Invoke<Db>() }")]
    public async Task WhatAnotherGeneratorAdds_IsAnErrorWithTheRightCode(string early, string late, string expected)
    {
        var message = Assert.Single(await VerifyAsync($"class Db; {early} static class App {{ static void Compose(Injector i) => i.{{|DO0007:Provide<Car>|}}(); }}", late: late));

        Assert.Contains("another source generator", message);
        Assert.Contains(expected, message);
    }

    [Fact]
    public async Task MemberOfARazorComponent_IsAnErrorUnderFill() => await VerifyAsync(
        "class Db; partial class Page { void Start(Injector i) => i.{|DO0007:Fill|}(this); }",
        references: Microsofts,
        late: "partial class Page { [Microsoft.AspNetCore.Components.Inject] private Db Db { get; set; } = null!; }");

    [Fact]
    public void PartialClassThatGainsOtherMembers_IsWired()
    {
        var app = Generate(Compile("""
            partial class Car;
            public static class App { public static object Run() { var i = new Injector(); i.ProvideTransient<Car>(); return i.Invoke<Car>().ToString()!; } }
            """));

        Assert.Equal("late", Run(app.AddSyntaxTrees(Parse("partial class Car { public override string ToString() => \"late\"; }", "Late.g.cs"))));
    }

    [Fact]
    public void LambdaThatLeavesOutAGeneratedDefault_GetsIt()
    {
        var app = Generate(Compile("""
            record Car(int Seats = Late.Seats);
            public static class App
            {
                public static object Run()
                {
                    var i = new Injector();
                    i.ProvideTransient(_ => new Car());
                    return Enumerable.Range(0, 200).Min(_ => i.Invoke<Car>().Seats);
                }
            }
            """).WithOptions(Options.WithOptimizationLevel(OptimizationLevel.Release)));

        Assert.Equal(5, Run(app.AddSyntaxTrees(Parse("class Late { public const int Seats = 5; }", "Late.g.cs"))));
    }

    [Theory]
    [InlineData("i.{|DO0019:ProvideAll<IRule>|}(Lifetime.Scoped);", "class Made : IRule;", "Made is skipped")]
    [InlineData("i.{|DO0007:ProvideAll<IRule>|}(Lifetime.Scoped);", "partial class Rule { public Rule(string text) { } }", "of Rule comes from")]
    [InlineData("i.{|DO0017:Provide|}(typeof(IRepo<>), typeof(Repo<>));", "record Page(IRepo<long> Repo);", "injector.Provide<IRepo<long>, Repo<long>>()")]
    public async Task FamilyMemberFromAnotherGenerator_IsReported(string statement, string late, string expected) => Assert.Contains(expected, Assert.Single(await VerifyAsync(
        $$"""
        interface IRule;
        partial class Rule : IRule;
        interface IRepo<T>;
        class Repo<T> : IRepo<T>;
        record Api(IRepo<int> Repo);
        static class App { static void Compose(Injector i) { {{statement}} } }
        """,
        late: late)));
}
