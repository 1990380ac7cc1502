using System.Text.RegularExpressions;
using BenchmarkDotNet.Attributes;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace Do.Generators.Benchmarks;

/// <summary>One run of the generator over 1,000 registrations in a composition, with nothing bound or cached beforehand.</summary>
[MemoryDiagnoser]
public partial class Generation
{
    private const int Count = 1000;

    private static readonly CSharpParseOptions _syntax = CSharpParseOptions.Default.WithFeatures([new("InterceptorsNamespaces", "Do.Generated")]);

    private SyntaxTree[] _trees = [];
    private MetadataReference[] _references = [];

    [Params("singletons", "transients", "lambdas")]
    public string Registrations { get; set; } = "";

    [GlobalSetup]
    public void Setup()
    {
        var numbers = Enumerable.Range(1, Count - 1).ToList();
        var services = string.Concat(numbers.Select(n => $"class S{n}(S{n / 2} a, S{n / 3} b) {{ public object A = a, B = b; }}\n"));
        var calls = string.Concat(numbers.Select(n => Registrations switch
        {
            "singletons" => $"injector.Provide<S{n}>();\n",
            "transients" => $"injector.ProvideTransient<S{n}>();\n",
            _ => $"injector.Provide(i => new S{n}(i.Invoke<S{n / 2}>(), i.Invoke<S{n / 3}>()));\n",
        }));
        _trees =
        [
            CSharpSyntaxTree.ParseText($"class S0;\n{services}", _syntax, "Services.cs"),
            CSharpSyntaxTree.ParseText($"using Do;\nclass App {{ [Composition] void Compose(Injector injector) {{\ninjector.Provide<S0>();\n{calls}}} }}", _syntax, "App.cs"),
        ];
        _references = [.. ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!).Split(Path.PathSeparator)
            .Where(path => Path.GetFileName(path) is var name && (name == "Do.dll" || name.StartsWith("System.", StringComparison.Ordinal)))
            .Select(path => MetadataReference.CreateFromFile(path))];

        var intercepted = Interception().Count(Generate().GeneratedTrees.Single().ToString());
        if (intercepted != Count)
        {
            throw new InvalidOperationException($"The generator intercepted {intercepted} of {Count} registrations.");
        }
    }

    [Benchmark]
    public GeneratorDriverRunResult Generate() => CSharpGeneratorDriver.Create([new WiringGenerator().AsSourceGenerator()], parseOptions: _syntax)
        .RunGenerators(CSharpCompilation.Create("App", _trees, _references, new(OutputKind.DynamicallyLinkedLibrary)))
        .GetRunResult();

    [GeneratedRegex(@"\.InterceptsLocation\(")]
    private static partial Regex Interception();
}
