using System.Collections.Immutable;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;

namespace Do.Generators.Tests;

/// <summary>Where the uses of an open generic are found.</summary>
public sealed class UseTests
{
    private const string Contracts = """
        public interface IRepo<T>;
        public class Repo<T> : IRepo<T>;
        public class Order;
        """;

    private const string Program = """
        public static class App
        {
            public static object Run()
            {
                var injector = new Injector();
                injector.Provide(typeof(IRepo<>), typeof(Repo<>));
                return string.Join(" ", injector.Explain().Services.Select(service => service.Name));
            }
        }
        """;

    public static TheoryData<string, string> Uses => new()
    {
        { "class Controller(IRepo<Order> repo) { object _repo = repo; }", "IRepo<Order>" },
        { "class Controller { void Action(IRepo<int> repo) { } }", "IRepo<int>" },
        { "class Routes { Delegate Map() => (IRepo<Order[]> repo) => 1; }", "IRepo<Order[]>" },
        { "class Job { object Run(Injector i) => i.Invoke<IRepo<List<Order>>>(); }", "IRepo<List<Order>>" },
        { "class Job { object? Run(IServiceProvider s) => s.GetService(typeof(IRepo<long>)); }", "IRepo<long>" },
        { "class Page { [Inject] IRepo<Order>? Repo { get; set; } }", "IRepo<Order>" },
        { "record Api(Lazy<IRepo<int>> One, IEnumerable<IRepo<long>> All);", "IRepo<int> IRepo<long>" },
        { "record Service<T>(IRepo<List<T>> Repo); record Api(Service<Order> Service);", "IRepo<List<Order>>" },
        { "class Crud<T> { void Action(IRepo<T> repo) { } } class Mid<A, B> : Crud<B>; class Orders : Mid<int, Order>;", "IRepo<Order>" },
        { "interface IService<T>; record Service<T>(IRepo<T> Repo) : IService<T>; record Api(IService<Order> Service);", "IRepo<Order>" },
        { "static class Routes { static Delegate Map<T>(T sample) => (IRepo<T> repo) => 1; static object All() => Map(new Order()); }", "IRepo<Order>" },
        { "class Outer<T> { public class Inner<U>(IRepo<U> repo) { object _repo = repo; } } record Api(Outer<int>.Inner<Order> Inner);", "IRepo<Order>" },
        { "class Query<T> { void Merge(Query<T[]> batches, IRepo<T> repo) { } } record Api(Query<int> Query);", "IRepo<int>" },
        { "class Special : IRepo<Order>; record Api(IRepo<int> Repo);", "IRepo<int>" },
    };

    [Theory]
    [MemberData(nameof(Uses))]
    public async Task UseInThisProject_IsFound(string code, string expected)
    {
        var app = Generate(Compile(Contracts + code + Program));

        Assert.Empty(await DiagnoseAsync(app));
        Assert.Equal(expected, Run(app));
    }

    [Theory]
    [MemberData(nameof(Uses))]
    public void UseInAReferencedProject_IsFoundInABuildAndInAnEditor(string code, string expected)
    {
        var contracts = Emit(Compile(Contracts, name: "Contracts"));
        var library = Compile(code, name: "Library").AddReferences(Reference(contracts));

        Assert.All([Reference(Emit(library)), library.ToMetadataReference()], reference =>
            Assert.Equal(expected, Run(Generate(Compile(Program).AddReferences(Reference(contracts), reference)), contracts)));
    }

    [Fact]
    public void GenericMethodBehindAnInterface_IsFollowed() => Assert.Equal("IRepo<Order>", Run(Generate(Compile(Contracts + """
        interface IUnit { object For<T>(); }
        class Unit(Injector injector) : IUnit { object IUnit.For<T>() => Find<T>(); object Find<U>() => injector.Invoke<IRepo<U>>(); }
        class Api { object Get(IUnit unit) => unit.For<Order>(); }
        """ + Program))));

    [Fact]
    public void InjectDirectiveOfARazorPage_IsFound()
    {
        var app = Compile(Contracts + "namespace Shop.Data { class Invoice; } namespace App2 { class Own; }" + Program);
        ImmutableArray<AdditionalText> pages =
        [
            new Razor("/web/_Imports.razor", "@using Shop.Data\n"),
            new Razor("/web/Pages/List.razor", "@page \"/\"\r\n@inject IRepo<Invoice> Invoices\r\n@using (Html.Form()) {\n@inject IRepo<Typo> Broken\n@inject IRepo<> } }"),
            new Razor("/web/Views/Index.cshtml", "@using App2;\n  @inject IRepo<Own> Repo;"),
        ];

        NewDriver(app).AddAdditionalTexts(pages).RunGeneratorsAndUpdateCompilation(app, out var output, out _, Token);

        Assert.Equal("IRepo<Own> IRepo<Invoice>", Run(output));
    }

    [Theory]
    [InlineData("class", "Order string", "int")]
    [InlineData("struct", "int", "int? Order")]
    [InlineData("unmanaged", "int", "KeyValuePair<int,string>")]
    [InlineData("new()", "Order int", "string IDisposable Needy")]
    [InlineData("IComparable<T>", "int string", "Order int?")]
    [InlineData("Exception", "Exception ArgumentException", "Order")]
    [InlineData("IEnumerable<object>", "Order[] List<string>", "List<int>")]
    public async Task TypeThatBreaksAConstraint_IsLeftOut(string constraint, string met, string broken)
    {
        var types = $"{met} {broken}".Split(' ');
        var app = Generate(Compile($$"""
            interface IRepo<T>;
            class Repo<T> : IRepo<T> where T : {{constraint}};
            class Order;
            class Needy { public required int Size { get; init; } }
            public static class App
            {
                public static object Run()
                {
                    var injector = new Injector();
                    injector.Provide(typeof(IRepo<>), typeof(Repo<>));
                    return new[] { {{string.Join(", ", types.Select(type => $"injector.Has<IRepo<{type}>>()"))}} };
                }
            }
            """));

        Assert.Empty(await DiagnoseAsync(app));
        Assert.Equal(types.Select(type => met.Split(' ').Contains(type)), (bool[])Run(app)!);
    }

    [Fact]
    public void EachScopedMemberOfAFamilyAndEachDecorator_HasALink()
    {
        var app = Generate(Compile(Contracts + """
            record Logged<T>(IRepo<T> Inner) : IRepo<T>;
            record Api(IRepo<int> Repo)
            {
                void Add(Injector i) { i.ProvideScoped(typeof(IRepo<>), typeof(Repo<>)); i.Decorate(typeof(IRepo<>), typeof(Logged<>)); i.ProvideAll<Api>(Lifetime.Transient); }
                void Once(Injector i) => i.ProvideAll<Order>(Lifetime.Singleton);
            }
            """));

        var links = app.SyntaxTrees.Last().GetRoot(Token).DescendantNodes().OfType<ClassDeclarationSyntax>().Where(type => $"{type.BaseList?.Types}" == "Link");

        Assert.Equal(
            ["global::Repo<int>", "global::Logged<int>", "global::Api"],
            links.Select(link => $"{link.DescendantNodes().OfType<ObjectCreationExpressionSyntax>().Single().Type}"));
    }

    [Theory]
    [InlineData("class Other { void Act(List<int> list) { } }", IncrementalStepRunReason.Cached)]
    [InlineData("class Other { void Act(IRepo<Order> again) { } }", IncrementalStepRunReason.Cached)]
    [InlineData("class Other { void Act(IRepo<int> more) { } }", IncrementalStepRunReason.Modified)]
    [InlineData("class Other : Order;", IncrementalStepRunReason.Modified)]
    public void Edit_RegeneratesOnlyIfItChangesAFamily(string source, IncrementalStepRunReason expected)
    {
        var before = Compile(Contracts + "record Api(IRepo<Order> Repo) { void Add(Injector i) => i.ProvideAll<Order>(Lifetime.Scoped); }" + Program)
            .AddSyntaxTrees(Parse("class Other;", "Other.cs"));
        var after = before.ReplaceSyntaxTree(before.SyntaxTrees[^1], Parse(source, "Other.cs"));

        var result = NewDriver(before).RunGenerators(before, Token).RunGenerators(after, Token).GetRunResult().Results.Single();

        Assert.Equal(expected, result.TrackedOutputSteps.SelectMany(steps => steps.Value).SelectMany(step => step.Outputs).Single().Reason);
    }

    private sealed class Razor(string path, string text) : AdditionalText
    {
        public override string Path => path;

        public override SourceText GetText(CancellationToken cancellationToken = default) => SourceText.From(text);
    }
}
