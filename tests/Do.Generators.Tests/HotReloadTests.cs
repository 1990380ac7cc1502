using System.Runtime.Loader;
using Do.CompilerServices;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Do.Generators.Tests;

/// <summary>Hot reload replaces generated code under registrations that were made, and callers that were compiled, before the edit.</summary>
public sealed class HotReloadTests
{
    private const string Program = """
        interface IGateway;
        class Live : IGateway;
        class Sandbox : IGateway;
        class Other : IGateway;
        record Keyed([Microsoft.Extensions.DependencyInjection.ServiceKey] string Name);
        public static class App
        {
            // EDIT
            static void Compose(Injector i)
            {
                i.Provide<IGateway, Live>("live");
                i.Provide<IGateway, Sandbox>("sandbox");
                i.ProvideScoped<Live>();
                i.ProvideScoped<Keyed>("keyed");
                i.Provide("lambda", x => x.Invoke<Live>());
                i.Create<Sandbox>();
                i.ProvideAll<Live>(Lifetime.Scoped);
            }
        }
        """;

    [Theory]
    [InlineData("// One.\n// Two.")]
    [InlineData("static void More(Injector i) { i.Provide<IGateway, Other>(\"live\"); i.Provide(_ => new Other()); i.Create<Other>(); i.ProvideScoped<Other>(); }")]
    public void EditElsewhere_LeavesEachCallItsInterceptorAndEachNumberItsClass(string edit)
    {
        var (before, after) = (Build(Program), Build(Program.Replace("// EDIT", edit)));

        Assert.Equal(Interceptors(before), Interceptors(after));
        Assert.DoesNotContain(Interceptors(before), method => method.Contains("(line,", StringComparison.Ordinal));
        var (first, second) = (Numbers(before), Numbers(after));
        Assert.Equal(["Live", "Sandbox"], first.Select(pair => pair.Class).Order());
        Assert.All(first, pair => Assert.Contains(pair, second));
    }

    [Fact]
    public void SingletonsOfAnyNumber_ShareOneInterceptor()
    {
        var numbers = Enumerable.Range(0, 20).ToList();
        var source = $"{string.Concat(numbers.Select(n => $"class S{n};\n"))} static class App {{ static void Compose(Injector i) {{\n{string.Concat(numbers.Select(n => $"i.Provide<S{n}>();\n"))} }} }}";

        Assert.All([OptimizationLevel.Debug, OptimizationLevel.Release], level =>
            Assert.Single(Interceptors(Generate(Compile(source).WithOptions(Options.WithOptimizationLevel(level)))).Distinct()));
    }

    private static Compilation Build(string source) => Generate(Compile(source).AddReferences(Microsofts));

    // The name and body of the method that each call of Compose is compiled to.
    private static List<string> Interceptors(Compilation compilation)
    {
        var model = compilation.GetSemanticModel(compilation.SyntaxTrees.First());
        return
        [
            .. model.SyntaxTree.GetRoot(Token).DescendantNodes().OfType<MethodDeclarationSyntax>().Single(method => method.Identifier.Text == "Compose")
                .DescendantNodes().OfType<InvocationExpressionSyntax>().Select(call => model.GetInterceptorMethod(call, Token)).OfType<IMethodSymbol>()
                .Select(method => $"{method.Name} {((MethodDeclarationSyntax)method.DeclaringSyntaxReferences[0].GetSyntax(Token)).Body}"),
        ];
    }

    // What the table builds for each number that needs nothing.
    private static List<(int Number, string Class)> Numbers(Compilation compilation)
    {
        var type = new AssemblyLoadContext(null).LoadFromStream(new MemoryStream(Emit(compilation))).GetTypes().Single(type => type.BaseType == typeof(WiringTable));
        var table = (WiringTable)Activator.CreateInstance(type)!;
        return
        [
            .. compilation.SyntaxTrees.Last().GetRoot(Token).DescendantNodes().OfType<MethodDeclarationSyntax>().Single(method => method.Identifier.Text == "Construct")
                .DescendantNodes().OfType<CaseSwitchLabelSyntax>()
                .Select(label => int.Parse(label.Value.ToString(), System.Globalization.CultureInfo.InvariantCulture))
                .Where(number => table.Needs(number).Length == 0)
                .Select(number => (number, table.Construct(number, new Injector(), [])!.GetType().Name)),
        ];
    }
}
