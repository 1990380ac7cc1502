using Microsoft.CodeAnalysis.Emit;

namespace Do.Generators.Tests;

public sealed class OtherAssemblyTests
{
    private const string Hidden = """
        public class Db;
        public abstract class Base<T> where T : class
        {
            [Inject] private T Inherited { get; set; } = null!;
            protected object Own => Inherited;
        }
        public class Repo<TOptional> : Base<Db>
        {
            [Inject, Named("replica")] internal Db? Field = null;
            private readonly string _made = "public";
            public Repo() { }
            [Inject] internal Repo(Db db, TOptional optional, int size) => _made = $"marked {optional is null} {size}";
            public override string ToString() => $"{_made} {Own is Db} {Field is not null && Field != Own}";
        }
        """;

    private const string Program = """
        public class Page : Base<Db> { public override string ToString() => $"{Own is Db}"; }
        public static class App
        {
            public static object Run()
            {
                var injector = new Injector();
                injector.Provide<Db>();
                injector.Provide<Db>("replica");
                injector.ProvideValue(3);
                injector.ProvideTransient<Repo<string?>>();
                return $"{injector.Invoke<Repo<string?>>()}, {injector.Create<Repo<Db>>(4)}, {injector.Fill(new Page())}";
            }
        }
        """;

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task PrivateAndInternalMembers_AreSet(bool isCompiled)
    {
        var library = Compile(Hidden, name: "Library");
        var app = Generate(Compile(Program).AddReferences(isCompiled ? Reference(Emit(library)) : library.ToMetadataReference()));

        Assert.Empty(await DiagnoseAsync(app));
        Assert.Equal("marked True 3 True True, marked False 4 True True, True", Run(app, Emit(library)));
    }

    [Fact]
    public async Task ReferenceAssembly_IsAWarning()
    {
        using var image = new MemoryStream();
        Compile($"{Hidden} public record Api(Injector Injector);", name: "Library").Emit(image, options: new EmitOptions(metadataOnly: true, includePrivateMembers: false), cancellationToken: Token);

        await VerifyAsync("static class App { static void Compose(Injector i) => i.{|DO0020:Provide<Repo<Db>>|}(); }", references: [Reference(image.ToArray())]);
    }

    [Theory]
    [InlineData("public class Repo(Db db) { public object Db => db; }", "it needs Db")]
    [InlineData("public class Repo(List<Db>? all = null) { public object? All => all; }", "it needs Db")]
    [InlineData("public class Repo { [Inject] private Db? Db { get; set; } }", "it needs Db")]
    public async Task TypeOfAnAssemblyThatIsNotReferenced_IsAnError(string repo, string expected)
    {
        var library = Library(repo, "Library", Reference(Library("public class Db;", "Storage")));

        var message = Assert.Single(await VerifyAsync("static class App { static void Compose(Injector i) => i.{|DO0002:Provide<Repo>|}(); }", references: [Reference(library)]));

        Assert.Contains($"{expected}, so add a reference to the assembly Storage", message);
    }
}
