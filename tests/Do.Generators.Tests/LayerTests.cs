using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Do.Generators.Tests;

/// <summary>The core is one namespace, so only its source shows its layers. This project has the compiler to read it with.</summary>
public sealed class LayerTests
{
    // A folder may use those before it. The files at the top are the handle, which every folder is given.
    private static readonly string[] _order =
    [
        "Threading", "Keys", "Errors", "Hooks", "Registration", "Diagnostics", "Scopes", "Resolution", "Providing", "Collections",
        "Overrides", "Modules", "Shutdown", "Startup", "Health", "Validation", "Graph", "Wiring",
    ];

    [Fact]
    public void FoldersOfTheCore_DependOneWay()
    {
        var root = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(root.FullName, "Do.sln")))
        {
            root = root.Parent!;
        }

        var core = Path.Combine(root.FullName, "src", "Do");
        var folders = Directory.GetDirectories(core).Select(folder => Path.GetFileName(folder)).Except(["bin", "obj"])
            .Select(folder => (Name: folder, Files: Directory.GetFiles(Path.Combine(core, folder), "*.cs", SearchOption.AllDirectories)))
            .Where(folder => folder.Files.Length > 0)
            .ToList();

        Assert.Equal(_order.Order(), folders.Select(folder => folder.Name).Order());
        Assert.Empty(UpwardUses(folders.SelectMany(folder => folder.Files.Select(file => (folder.Name, File.ReadAllText(file))))));
    }

    [Fact]
    public void UseOfALaterFolder_IsFound() => Assert.Equal(
        ["Keys uses Late of Graph"],
        UpwardUses([("Keys", "class Early { Late _late; }"), ("Graph", "class Late { Early _early; }")]));

    private static List<string> UpwardUses(IEnumerable<(string Folder, string Source)> files)
    {
        var trees = files.Select(file => CSharpSyntaxTree.ParseText(file.Source, new(LanguageVersion.Preview), path: file.Folder)).ToList();
        var compilation = CSharpCompilation.Create("Do", trees, [MetadataReference.CreateFromFile(typeof(object).Assembly.Location)]);
        return
        [
            .. (from tree in trees
                let model = compilation.GetSemanticModel(tree)
                from name in tree.GetRoot().DescendantNodes().OfType<SimpleNameSyntax>()
                let symbol = model.GetSymbolInfo(name).Symbol
                where symbol is not (null or INamespaceSymbol)
                let home = symbol.Locations.FirstOrDefault()?.SourceTree?.FilePath
                where Array.IndexOf(_order, home) > Array.IndexOf(_order, tree.FilePath)
                select $"{tree.FilePath} uses {symbol.Name} of {home}").Distinct(),
        ];
    }
}
