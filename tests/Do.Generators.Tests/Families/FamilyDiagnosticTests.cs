namespace Do.Generators.Tests;

public sealed class FamilyDiagnosticTests
{
    private const string Types = """
        public interface IRepo<T>;
        public class Repo<T> : IRepo<T>;
        public record Logged<T>(IRepo<T> Inner) : IRepo<T>;
        public interface IRule;
        """;

    [Theory]
    [InlineData("var type = typeof(Repo<>); i.{|DO0014:Provide|}(typeof(IRepo<>), type);", "", "write each as a typeof")]
    [InlineData("i.{|DO0014:ProvideAll<IRule>|}(Lifetime.Scoped, i.GetType());", "", "write each as a typeof")]
    [InlineData("i.{|DO0014:Provide|}(typeof(IRepo<>), typeof(List<>));", "", "List<> is no IRepo<>")]
    [InlineData("i.{|DO0014:Provide|}(typeof(IRule), typeof(string));", "", "string is no IRule")]
    [InlineData("i.{|DO0014:Provide|}(typeof(IRepo<>), typeof(Repo<int>));", "", "leave both open or close both")]
    [InlineData("i.{|DO0014:Provide|}(typeof(IRepo<>), typeof(IRepo<>));", "", "abstract or an interface")]
    [InlineData("i.{|DO0014:Provide|}(typeof(IRepo<>), typeof(Two<,>));", "internal class Two<A, B> : IRepo<A>;", "a type parameter that IRepo<> does not tell")]
    [InlineData("i.{|DO0014:Provide|}(typeof(IRepo<>), typeof(Mine<>));", "private class Mine<A> : IRepo<A>;", "must be public or internal")]
    [InlineData("i.{|DO0001:ProvideAll<IRepo<T>>|}(Lifetime.Scoped);", "", "T is a type parameter")]
    [InlineData(
        "i.{|DO0004:ProvideScoped|}(typeof(IRepo<>), typeof(Two<>));",
        "internal class Two<A> : IRepo<A> { public Two() { } public Two(A a) { } }",
        "injector.ProvideScoped<IRepo<int>>(i => new Two<int>(i.Invoke<int>()))")]
    [InlineData(
        "i.{|DO0004:ProvideAll<IRule>|}(Lifetime.Transient);",
        "internal class Rule : IRule { public Rule() { } public Rule(int a) { } }",
        "injector.ProvideTransient<IRule>(i => new Rule(i.Invoke<int>()))")]
    [InlineData("i.{|DO0005:Decorate|}(typeof(IRepo<>), typeof(Repo<>));", "", "needs exactly one parameter of type IRepo<int>")]
    [InlineData("i.{|DO0015:Provide|}(typeof(IRepo<>), typeof(Grows<>));", "internal record Grows<A>(IRepo<List<A>> Next) : IRepo<A>;", "<List<List<int>>>, and so on")]
    [InlineData("i.{|DO0015:Provide|}(typeof(IRepo<>), typeof(Grows<>));", "internal record Grows<A>(IRepo<A[]> X, IRepo<List<A>> Y, Lazy<IRepo<(A, A)>> Z) : IRepo<A>;", "a larger one")]
    [InlineData("i.{|DO0015:Provide|}(typeof(IRepo<>), typeof(Repo<>));", "record Tree<A>(Tree<A[]> Next, IRepo<A> Repo); record Root(Tree<int> Tree);", "Tree<int> -> Tree<int[]>")]
    [InlineData("i.{|DO0016:ProvideScoped|}(typeof(IList<>), typeof(List<>));", "", "services.AddScoped(typeof(IList<>), typeof(List<>))")]
    [InlineData(
        "i.{|DO0016:Provide|}(typeof(IRepo<>), typeof(Repo<>));",
        "static object Find(Type entity) => typeof(IRepo<>).MakeGenericType(entity);",
        "App closes IRepo<> at run time")]
    [InlineData(
        "i.{|DO0016:Provide|}(typeof(IRepo<>), typeof(Repo<>));",
        "record Wrapper<A>(IRepo<A> Repo); static object Find(Type entity) => typeof(Wrapper<>).MakeGenericType(entity);",
        "App closes IRepo<> at run time")]
    [InlineData("i.{|DO0017:Provide|}(typeof(IRepo<>), typeof(Repo<>));", "private class Mine { void Act(IRepo<Mine> repo) { } }", "IRepo<Mine> is used in App")]
    [InlineData("i.{|DO0018:ProvideAll<IRule>|}(Lifetime.Scoped);", "internal abstract class Rule : IRule;", "App has no implementation of IRule")]
    [InlineData("i.{|DO0019:ProvideAll<IRule>|}(Lifetime.Scoped);", "private class Rule : IRule;", "Rule is skipped")]
    [InlineData("i.{|DO0019:ProvideAll<IRule>|}(Lifetime.Scoped);", "internal class Rule : IRule { Rule() { } }", "its constructor")]
    [InlineData("i.{|DO0019:ProvideAll|}(typeof(IRepo<>), Lifetime.Scoped);", "", "Provide(typeof(IRepo<>), typeof(Repo<>))")]
    public async Task FamilyThatDoesLessThanItSeems_IsReported(string statement, string members, string expected) => Assert.Contains(expected, Assert.Single(await VerifyAsync($$"""
        {{Types}}
        record Api(IRepo<int> Repo);
        static class App
        {
            static void Compose<T>(Injector i) { {{statement}} }
            {{members}}
        }
        """)));

    [Fact]
    public async Task InaccessibleUseThatIsRegisteredByHand_IsNoWarning() => await VerifyAsync(Types + """
        static class App
        {
            private class Mine;
            static void Compose(Injector i) { i.Provide(typeof(IRepo<>), typeof(Repo<>)); i.Provide<IRepo<Mine>>(_ => new Repo<Mine>()); }
        }
        """);

    [Fact]
    public async Task InternalImplementationOfAnotherAssembly_IsAWarningAndTheRestAreRegistered()
    {
        var library = Library(Types + "public class Open : IRule; class Shut : IRule { IEnumerable<int> Made() { yield return 1; } }");
        const string Program = """
            public static class App
            {
                public static object Run() { var i = new Injector(); i.{|DO0019:ProvideAll<IRule>|}(Lifetime.Singleton, typeof(Repo<>)); return i.Invoke<IRule>().GetType().Name; }
            }
            """;

        Assert.StartsWith("Shut is skipped", Assert.Single(await VerifyAsync(Program, references: [Reference(library)])));
        Assert.Equal("Open", Run(Generate(Compile(Program.Replace("{|DO0019:", "").Replace("|}", "")).AddReferences(Reference(library))), library));
    }

    [Theory]
    [InlineData("i.{|DO0016:ProvideTransient|}(typeof(IPipelineBehavior<,>), typeof(Timing<,>));", "MediatR closes IPipelineBehavior<,>")]
    [InlineData("i.{|DO0016:ProvideTransient|}(typeof(IRequestPreProcessor<>), typeof(Before<>));", "MediatR closes IRequestPreProcessor<>")]
    [InlineData("i.{|DO0016:ProvideScoped|}(typeof(IRepo<>), typeof(Repo<>));", "MediatR closes IRepo<>")]
    [InlineData("i.{|DO0016:Provide|}(typeof(ILogger<>), typeof(Logger<>));", "The framework closes ILogger<>")]
    public async Task GenericThatALibraryCloses_IsToBeLeftWithTheHost(string statement, string expected)
    {
        var message = Assert.Single(await VerifyAsync(
            $$"""
            using MediatR;
            using MediatR.Pipeline;
            using Microsoft.Extensions.Logging;
            {{Types}}
            record Ping : IRequest<int>;
            record Seen(IPipelineBehavior<Ping, int> A, IRequestPreProcessor<Ping> B, IRepo<Ping> C, ILogger<Ping> D);
            record Timing<TIn, TOut>(IRepo<TIn> Repo) : IPipelineBehavior<TIn, TOut> where TIn : notnull
            {
                public Task<TOut> Handle(TIn request, RequestHandlerDelegate<TOut> next, CancellationToken token) => next(token);
            }
            class Before<TIn> : IRequestPreProcessor<TIn> where TIn : notnull { public Task Process(TIn request, CancellationToken token) => Task.CompletedTask; }
            static class App { static void Compose(Injector i) { {{statement}} } }
            """,
            references: [.. Microsofts, .. Assemblies("MediatR", "MediatR.Contracts", "netstandard")]));

        Assert.StartsWith(expected, message);
        Assert.Contains("Leave this one with the host: services.Add", message);
    }

    [Theory]
    [InlineData("record Api({|DO0017:IRepo<long>|} Repo);", "Repeat the call in this project: injector.ProvideScoped(typeof(IRepo<>), typeof(Repo<>))")]
    [InlineData("class Own : {|DO0017:IRepo<long>|} { void Add(Injector i) => i.ProvideAll(typeof(IRepo<>), Lifetime.Scoped); }", "injector.Decorate<IRepo<long>, Logged<long>>()")]
    [InlineData("record Api(IRepo<int> Repo);", null)]
    [InlineData("class Fake : IRepo<long>;", null)]
    [InlineData("record Api(IRepo<long> Repo) { void Add(Injector i) { i.ProvideScoped(typeof(IRepo<>), typeof(Repo<>)); i.Decorate<IRepo<long>, Logged<long>>(); } }", null)]
    public async Task UseThatAReferencedProjectsCallCannotSee_IsAWarning(string code, string? expected)
    {
        var library = Library(Types + """
            public record Own0(IRepo<int> Repo)
            {
                public static void Add(Injector i) { i.ProvideScoped(typeof(IRepo<>), typeof(Repo<>)); i.Decorate(typeof(IRepo<>), typeof(Logged<>)); }
            }
            """);

        Assert.All(await VerifyAsync(code, references: [Reference(library)]), message => Assert.Contains(expected!, message));
    }
}
