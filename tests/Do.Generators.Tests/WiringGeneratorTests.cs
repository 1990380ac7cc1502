namespace Do.Generators.Tests;

public sealed class WiringGeneratorTests
{
    private const string Services = """
        class Db;
        record Repo(Db Db);
        record Api(Repo Repo, [Named("replica")] Db? Replica, Lazy<Db> Later, int Retries = 3) { [Inject] public Db? Member { get; set; } }
        """;

    private const string Program = """
        interface IBox<T>;
        class Box<T> : IBox<T> where T : class { [Inject] private T? Item { get; set; } }
        record Lid<T>(IBox<T> Inner) : IBox<T>;
        record Crate(IBox<Db> Box) : IBox<int>;
        class Module : IModule
        {
            public string Name => "module";
            public IEnumerable<IModule> Imports => [new Module()];
            public void Register(Injector injector) => injector.Provide<Db>("replica").Private();
        }
        public static class App
        {
            static readonly NamedKey<Db> Replica = Key<Db>.Named(DayOfWeek.Monday);
            [Composition(IsPartial = false)]
            static void Compose(Injector injector)
            {
                injector.Use(new Module());
                injector.Provide(async (i, token) => await i.InvokeAsync(Replica, token));
                injector.Provide(Replica, _ => new Db());
                injector.ProvideTransient<Repo>();
                injector.ProvideTransient<Api>();
                injector.Alias<object, Api>();
                injector.Decorate<Db>((i, db) => i.TryInvoke<Db>("other", out var other) ? other : db);
                injector.Call((Db db, int n = 1) => { }, 2);
                injector.Fill(injector.Create<Api>(7));
                injector.ProvideScoped(typeof(IBox<>), typeof(Box<>));
                injector.Decorate(typeof(IBox<>), typeof(Lid<>));
                injector.ProvideAll(typeof(IBox<>), Lifetime.Transient, typeof(Db));
            }
        }
        """;

    [Theory]
    [InlineData("Other.cs", "class Other { int Create() => 1; int Sum() => Create() + 2; }")]
    [InlineData("Services.cs", "// A comment.\n" + Services + "\nclass Unused;")]
    public void UnrelatedEdit_RegeneratesNothing(string path, string source) =>
        Assert.Equal(IncrementalStepRunReason.Cached, RunAgainAfter(path, source));

    [Fact]
    public void EditOfAConstructor_Regenerates() =>
        Assert.Equal(IncrementalStepRunReason.Modified, RunAgainAfter("Services.cs", Services.Replace("Repo(Db Db)", "Repo(Db Db, Db Again)")));

    [Fact]
    public async Task HalfTypedCode_CrashesNothing()
    {
        var source = Services + Program;
        var random = new Random(1);
        var tokens = (await Parse(source, "App.cs").GetRootAsync(Token)).DescendantTokens().ToArray();
        random.Shuffle(tokens);
        foreach (var span in tokens.Take(50).Select(token => token.Span))
        {
            foreach (var broken in new[] { source[..span.End], source.Remove(span.Start, span.Length) })
            {
                var diagnostics = await DiagnoseAsync(Generate(Compile(broken)));

                Assert.DoesNotContain(diagnostics, diagnostic => diagnostic.Id == "AD0001");
            }
        }
    }

    [Fact]
    public async Task GeneratedCode_HasNoWarningsInTheOldestLanguageVersion() => await VerifyAsync(
        """
        [Obsolete] class Old { }
        [System.Diagnostics.CodeAnalysis.Experimental("TRIAL1")] class Trial { }
        #pragma warning disable CS0612, TRIAL1
        record Car(Old Old, Trial? Trial, List<string?> Names, IEnumerable<Old?> All, Func<Old?> Maybe) { public required Old @class { get; init; } }
        static class App
        {
            [Composition(IsPartial = true)]
            static void Compose(Injector injector)
            {
                injector.ProvideTransient<Old>();
                injector.ProvideTransient<Car>();
                injector.Provide(i => new List<string?>(i.InvokeAll<string>()));
                injector.Call((Car? car) => car?.Trial);
                injector.Call(Retry);
            }
            static int Retry(Car car, int times = 3, params string[] rest) => times;
        }
        """,
        Syntax.WithLanguageVersion(LanguageVersion.CSharp11));

    [Fact]
    public void EveryGeneratedClass_IsExcludedFromCoverage()
    {
        var generated = Generate(Compile(Services + Program));
        var model = generated.GetSemanticModel(generated.SyntaxTrees.Last());
        var classes = model.SyntaxTree.GetRoot(Token).DescendantNodes().OfType<Microsoft.CodeAnalysis.CSharp.Syntax.ClassDeclarationSyntax>().ToList();

        Assert.Superset(new HashSet<string> { "Inte", "Tabl", "Link", "Help" }, classes.Select(type => type.Identifier.Text[..4]).ToHashSet());
        Assert.All(classes, type => Assert.Contains(model.GetDeclaredSymbol(type, Token)!.GetAttributes(), attribute => attribute.AttributeClass!.Name == "ExcludeFromCodeCoverageAttribute"));
    }

    [Theory]
    [InlineData(OptimizationLevel.Debug)]
    [InlineData(OptimizationLevel.Release)]
    public void TableThatIsSplitIntoParts_BuildsEverySite(OptimizationLevel level)
    {
        var numbers = Enumerable.Range(0, 300).ToList();
        var app = Compile($$"""
            interface IRule;
            {{string.Concat(numbers.Select(n => $"class S{n}; record R{n:000}(S{n} Part) : IRule;\n"))}}
            public static class App
            {
                public static object Run()
                {
                    var injector = new Injector();
                    {{string.Concat(numbers.Select(n => $"injector.ProvideTransient<S{n}>();\n"))}}
                    injector.ProvideAll<IRule>(Lifetime.Transient);
                    return injector.InvokeAll<IRule>().Concat(injector.InvokeAll<IRule>()).Select(rule => rule.ToString()).ToList();
                }
            }
            """);

        Assert.Equal(numbers.Concat(numbers).Select(n => $"R{n:000} {{ Part = S{n} }}"), Run(Generate(app.WithOptions(Options.WithOptimizationLevel(level)))));
    }

    [Fact]
    public void TypesOfAnotherAssembly_AreWired()
    {
        var library = Emit(Compile(
            """
            public class Db;
            public record Repo([Named("replica")] Db Db, Db? Missing, decimal Price = 1.5m)
            {
                internal Repo() : this(new Db(), null) { }
                public required Db Other { get; init; }
            }
            public readonly record struct Pair(Repo Repo);
            """,
            name: "Library"));
        var app = Compile("""
            public static class App
            {
                public static object Run()
                {
                    var injector = new Injector();
                    injector.Provide<Db>();
                    injector.Provide<Db>("replica");
                    injector.Provide<Repo>();
                    injector.Provide<Pair>();
                    var repo = injector.Invoke<Pair>().Repo;
                    return (repo.Db == injector.Invoke<Db>("replica"), repo.Other == injector.Invoke<Db>(), repo.Price);
                }
            }
            """);

        Assert.Equal((true, true, 1.5m), Run(Generate(app.AddReferences(MetadataReference.CreateFromImage(library))), library));
    }

    [Fact]
    public async Task MicrosoftsKeyedServiceAttribute_NamesTheService()
    {
        var messages = await VerifyAsync("""
            namespace Microsoft.Extensions.DependencyInjection { class FromKeyedServicesAttribute(object key) : Attribute { public object Key => key; } }
            class Db;
            record Repo([Microsoft.Extensions.DependencyInjection.FromKeyedServices("replica")] Db Db);
            static class App { [Composition] static void Compose(Injector i) { i.Provide<Db>(); i.{|DO0008:Provide<Repo>|}(); } }
            """);

        Assert.Contains("Repo -> Db \"replica\"", messages[0]);
    }

    [Fact]
    public void NamesThatGeneratedCodeUses_MayBeTheUsersToo()
    {
        var app = Compile("""
            class Need;
            class Chain(Need need) { public Need Need => need; }
            record Interceptors(Chain injector, Need target, Need awaited) { public required Need site { get; init; } }
            public static class App
            {
                [Composition]
                public static object Run()
                {
                    var injector = new Injector();
                    injector.Provide<Need>();
                    injector.ProvideTransient<Chain>();
                    injector.ProvideTransient<Interceptors>();
                    return injector.Invoke<Interceptors>().site == injector.Invoke<Interceptors>().injector.Need;
                }
            }
            """);
        var oddPath = app.SyntaxTrees[0].WithFilePath("odd \"name\"\n */ 1.cs");

        Assert.Equal(true, Run(Generate(app.ReplaceSyntaxTree(app.SyntaxTrees[0], oddPath))));
    }

    [Theory]
    [InlineData("Provide<List<int>>()", "Provide for List<int> was not wired: Do's source generator did not run on the call at App.cs:1.")]
    [InlineData("Override<object, string>()", "Override for string was not wired")]
    [InlineData("Create<object>()", "Create for object was not wired")]
    [InlineData("Fill(new object())", "Fill for object was not wired")]
    [InlineData("Call((object item) => item)", "Call was not wired")]
    public void WithoutTheGenerator_TheRunTimeErrorSaysSo(string call, string expected)
    {
        var app = Compile($"public static class App {{ public static object Run() => new Injector().{call}; }}");

        Assert.StartsWith(expected, Assert.Throws<InjectorException>(() => Run(app)).Message);
    }

    [Theory]
    [InlineData("Decorate<object, string>()", "Decorate for string was not wired")]
    [InlineData("ProvideScoped(typeof(IList<>), typeof(List<>))", "ProvideScoped was not wired: Do's source generator did not run on the call at App.cs:1.")]
    [InlineData("ProvideAll<object>(Lifetime.Scoped)", "ProvideAll for object was not wired")]
    public void WithoutTheGenerator_FamiliesAndDecoratorsSaySoToo(string call, string expected)
    {
        var app = Compile($"public static class App {{ public static object Run() {{ new Injector().{call}; return 0; }} }}");

        Assert.StartsWith(expected, Assert.Throws<InjectorException>(() => Run(app)).Message);
    }

    private static IncrementalStepRunReason RunAgainAfter(string path, string source)
    {
        var before = Compile(Program).AddSyntaxTrees(Parse(Services, "Services.cs"), Parse("class Other;", "Other.cs"));
        var after = before.ReplaceSyntaxTree(before.SyntaxTrees.Single(tree => tree.FilePath == path), Parse(source, path));

        var result = NewDriver(before).RunGenerators(before, Token).RunGenerators(after, Token).GetRunResult().Results.Single();

        Assert.Contains("CreateLink", Assert.Single(result.GeneratedSources).SourceText.ToString());
        return result.TrackedOutputSteps.SelectMany(steps => steps.Value).SelectMany(step => step.Outputs).Single().Reason;
    }
}
