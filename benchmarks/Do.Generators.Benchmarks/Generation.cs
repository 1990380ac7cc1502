using System.Text.RegularExpressions;
using BenchmarkDotNet.Attributes;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace Do.Generators.Benchmarks;

/// <summary>One run of the generator over 1,000 registrations or handlers in a composition, with nothing bound or cached beforehand.</summary>
[MemoryDiagnoser]
public partial class Generation
{
    private const int Count = 1000;

    private static readonly CSharpParseOptions _syntax = CSharpParseOptions.Default.WithFeatures([new("InterceptorsNamespaces", "Do.Generated")]);

    private SyntaxTree[] _trees = [];
    private MetadataReference[] _references = [];

    [Params("singletons", "transients", "lambdas", "handlers")]
    public string Registrations { get; set; } = "";

    [GlobalSetup]
    public void Setup()
    {
        var (services, calls, expected) = Registrations == "handlers" ? Handlers() : OneByOne();
        _trees =
        [
            CSharpSyntaxTree.ParseText(services, _syntax, "Services.cs"),
            CSharpSyntaxTree.ParseText($"using Do;\nclass App {{ [Composition] void Compose(Injector injector) {{\n{calls}}} }}", _syntax, "App.cs"),
        ];
        _references = [.. ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!).Split(Path.PathSeparator)
            .Where(path => Path.GetFileName(path) is var name && (name == "Do.dll" || name.StartsWith("System.", StringComparison.Ordinal)))
            .Select(path => MetadataReference.CreateFromFile(path))];

        var written = Registration().Count(Generate().GeneratedTrees.Single().ToString());
        if (written != expected)
        {
            throw new InvalidOperationException($"The generator wrote {written} of {expected} calls.");
        }
    }

    [Benchmark]
    public GeneratorDriverRunResult Generate() => CSharpGeneratorDriver.Create([new WiringGenerator().AsSourceGenerator()], parseOptions: _syntax)
        .RunGenerators(CSharpCompilation.Create("App", _trees, _references, new(OutputKind.DynamicallyLinkedLibrary)))
        .GetRunResult();

    // Each handler has its own closed repository, and is decorated.
    private static (string Services, string Calls, int Expected) Handlers() =>
    (
        """
        interface IRepo<T>;
        class Repo<T> : IRepo<T> where T : class;
        interface IHandler<TRequest, TResult>;
        class Logged<TRequest, TResult>(IHandler<TRequest, TResult> inner) : IHandler<TRequest, TResult> { public object Inner = inner; }

        """ + string.Concat(Enumerable.Range(0, Count).Select(n => $"class R{n}; class H{n}(IRepo<R{n}> repo) : IHandler<R{n}, int> {{ public object Repo = repo; }}\n")),
        """
        injector.ProvideScoped(typeof(IRepo<>), typeof(Repo<>));
        injector.ProvideAll(typeof(IHandler<,>), Lifetime.Scoped);
        injector.Decorate(typeof(IHandler<,>), typeof(Logged<,>));
        """,
        3 + (3 * Count));

    [GeneratedRegex(@"\.InterceptsLocation\(|family\.\w+<")]
    private static partial Regex Registration();

    private (string Services, string Calls, int Expected) OneByOne()
    {
        var numbers = Enumerable.Range(1, Count - 1).ToList();
        var services = string.Concat(numbers.Select(n => $"class S{n}(S{n / 2} a, S{n / 3} b) {{ public object A = a, B = b; }}\n"));
        var calls = string.Concat(numbers.Select(n => Registrations switch
        {
            "singletons" => $"injector.Provide<S{n}>();\n",
            "transients" => $"injector.ProvideTransient<S{n}>();\n",
            _ => $"injector.Provide(i => new S{n}(i.Invoke<S{n / 2}>(), i.Invoke<S{n / 3}>()));\n",
        }));
        return ($"class S0;\n{services}", $"injector.Provide<S0>();\n{calls}", Count);
    }
}
