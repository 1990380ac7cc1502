using Do.CodeFixes;
using Microsoft.CodeAnalysis.CodeActions;
using Microsoft.CodeAnalysis.CodeFixes;

namespace Do.Generators.Tests;

public sealed class CodeFixTests
{
    [Theory]
    [InlineData("root.Provide(x => new Repo(root.Invoke<Db>()));", "root.Provide(x => new Repo(x.Invoke<Db>()));")]
    [InlineData("root.Provide(_ => (Make(root), root.Invoke<Db>()));", "root.Provide(i => (Make(i), i.Invoke<Db>()));")]
    [InlineData("root.Provide(_ => (Make(_), root.Invoke<Db>()));", "root.Provide(_ => (Make(_), _.Invoke<Db>()));")]
    [InlineData("var i = 1; root.Provide((_, _) => Task.FromResult((i, Make(root))));", "var i = 1; root.Provide((i2, _) => Task.FromResult((i, Make(i2))));")]
    public async Task CapturedInjector_BecomesTheParameter(string before, string after) => await VerifyFixAsync(new CapturedInjectorFix(), before, after);

    [Theory]
    [InlineData("root.Provide(async i => await i.InvokeAsync<Db>());", "root.Provide(async (i, cancellationToken) => await i.InvokeAsync<Db>());")]
    [InlineData("root.Provide(static _ => Task.FromResult(1));", "root.Provide(static (_, cancellationToken) => Task.FromResult(1));")]
    [InlineData(
        "root.Provide(async (Injector i) => await i.InvokeAsync<Db>());",
        "root.Provide(async (Injector i, CancellationToken cancellationToken) => await i.InvokeAsync<Db>());")]
    public async Task ProviderOfATask_GetsTheTokenParameter(string before, string after) => await VerifyFixAsync(new AsyncProviderFix(), before, after);

    private static async Task VerifyFixAsync(CodeFixProvider fix, string before, string after)
    {
        using var workspace = new AdhocWorkspace();
        var document = workspace.AddProject("App", LanguageNames.CSharp)
            .WithMetadataReferences(References).WithCompilationOptions(Options).WithParseOptions(Syntax)
            .AddDocument("Usings.cs", Usings).Project
            .AddDocument("App.cs", ProviderAnalyzerTests.Program(before));

        while (await DiagnoseAsync((await document.Project.GetCompilationAsync(Token))!) is [var diagnostic, ..])
        {
            Assert.Contains(diagnostic.Id, fix.FixableDiagnosticIds);
            var actions = new List<CodeAction>();
            await fix.RegisterCodeFixesAsync(new(document, diagnostic, (action, _) => actions.Add(action), Token));
            var change = Assert.IsType<ApplyChangesOperation>(Assert.Single(await Assert.Single(actions).GetOperationsAsync(Token)));
            Assert.NotEmpty(await change.ChangedSolution.GetDocument(document.Id)!.GetTextChangesAsync(document, Token));
            document = change.ChangedSolution.GetDocument(document.Id)!;
        }

        Assert.Equal(ProviderAnalyzerTests.Program(after), (await document.GetTextAsync(Token)).ToString());
    }
}
