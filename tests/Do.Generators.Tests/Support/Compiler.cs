global using static Do.Generators.Tests.Compiler;
using System.Collections.Immutable;
using System.Globalization;
using System.Runtime.Loader;
using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Text;

namespace Do.Generators.Tests;

/// <summary>Compiles a program as a user's project would, with nullable on and every warning.</summary>
internal static partial class Compiler
{
    public const string Usings = """
        global using System;
        global using System.Collections.Generic;
        global using System.Linq;
        global using System.Threading;
        global using System.Threading.Tasks;
        global using Do;
        """;

    public static readonly CSharpParseOptions Syntax = new CSharpParseOptions(LanguageVersion.Latest).WithFeatures([new("InterceptorsNamespaces", ";Do.Generated")]);

    public static readonly CSharpCompilationOptions Options =
        new(OutputKind.DynamicallyLinkedLibrary, nullableContextOptions: NullableContextOptions.Enable, warningLevel: 9999, allowUnsafe: true);

    public static readonly MetadataReference[] References = Assemblies(
        "Do", "System.Private.CoreLib", "System.Runtime", "System.Linq", "System.Collections", "System.ComponentModel", "System.Threading",
        "Microsoft.Extensions.Diagnostics.HealthChecks.Abstractions");

    public static readonly MetadataReference[] Microsofts =
        Assemblies("Microsoft.Extensions.DependencyInjection.Abstractions", "Microsoft.Extensions.Logging.Abstractions", "Microsoft.AspNetCore.Components");

    public static readonly ImmutableArray<DiagnosticAnalyzer> Analyzers = [new WiringAnalyzer(), new CompositionAnalyzer(), new ProviderAnalyzer(), new DefaultValueSuppressor(), new InjectSuppressor()];

    public static CancellationToken Token => TestContext.Current.CancellationToken;

    public static MetadataReference[] Assemblies(params string[] names) =>
    [
        .. ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!).Split(Path.PathSeparator)
            .Where(path => names.Contains(Path.GetFileNameWithoutExtension(path)))
            .Select(path => MetadataReference.CreateFromFile(path)),
    ];

    public static SyntaxTree Parse(string source, string path, CSharpParseOptions? syntax = null) =>
        CSharpSyntaxTree.ParseText(source, syntax ?? Syntax, path, cancellationToken: Token);

    public static CSharpCompilation Compile(string source, CSharpParseOptions? syntax = null, string name = "App") =>
        CSharpCompilation.Create(name, [Parse(source, "App.cs", syntax), Parse(Usings, "Usings.cs", syntax)], References, Options);

    public static GeneratorDriver NewDriver(Compilation compilation) => CSharpGeneratorDriver.Create(
        [new WiringGenerator().AsSourceGenerator()],
        parseOptions: (CSharpParseOptions)compilation.SyntaxTrees.First().Options,
        driverOptions: new(IncrementalGeneratorOutputKind.None, trackIncrementalGeneratorSteps: true));

    public static Compilation Generate(Compilation compilation)
    {
        NewDriver(compilation).RunGeneratorsAndUpdateCompilation(compilation, out var output, out var crashes, Token);
        Assert.Empty(crashes);
        return output;
    }

    /// <summary>The warnings and errors of the compiler and the analyzers, in source order.</summary>
    public static async Task<List<Diagnostic>> DiagnoseAsync(Compilation compilation) =>
    [
        .. (await compilation.WithAnalyzers(Analyzers).GetAllDiagnosticsAsync(Token))
            .Where(diagnostic => diagnostic is { Severity: >= DiagnosticSeverity.Warning, IsSuppressed: false })
            .OrderBy(diagnostic => diagnostic.Location.SourceSpan.Start),
    ];

    /// <summary>Asserts that there is exactly one diagnostic for each <c>{|ID:code|}</c>, on that code. Returns their messages.</summary>
    /// <param name="marked">The program.</param>
    /// <param name="syntax">Its parse options.</param>
    /// <param name="references">What it references, besides Do and the runtime.</param>
    /// <param name="late">What another generator writes, which Do's does not see.</param>
    public static async Task<List<string>> VerifyAsync(string marked, CSharpParseOptions? syntax = null, MetadataReference[]? references = null, string late = "")
    {
        var (expected, removed) = (new List<string>(), 0);
        var source = Marker().Replace(marked, match =>
        {
            var code = match.Groups[2].Value;
            expected.Add($"{match.Groups[1].Value} {new TextSpan(match.Index - removed, code.Length)}");
            removed += match.Length - code.Length;
            return code;
        });

        var compilation = Compile(source, syntax).AddReferences(references ?? []);
        NewDriver(compilation).RunGeneratorsAndUpdateCompilation(compilation, out var output, out var reported, Token);
        var actual = (await DiagnoseAsync(output.AddSyntaxTrees(Parse(late, "Late.g.cs", syntax))))
            .Concat(reported.Where(diagnostic => !diagnostic.IsSuppressed)).OrderBy(diagnostic => diagnostic.Location.SourceSpan.Start).ToList();
        Assert.True(
            expected.SequenceEqual(actual.Select(diagnostic => $"{diagnostic.Id} {diagnostic.Location.SourceSpan}")),
            $"Expected {string.Join(", ", expected)}, but got:\n{string.Join("\n", actual.Select(diagnostic => $"{diagnostic.Location.SourceSpan} {diagnostic}"))}");
        return actual.ConvertAll(diagnostic => diagnostic.GetMessage(CultureInfo.InvariantCulture));
    }

    public static byte[] Emit(Compilation compilation)
    {
        using var image = new MemoryStream();
        Assert.Empty(compilation.Emit(image, cancellationToken: Token).Diagnostics.Where(diagnostic => diagnostic.Severity >= DiagnosticSeverity.Warning));
        return image.ToArray();
    }

    /// <summary>Compiles a library, with the generator.</summary>
    public static byte[] Library(string source, string name = "Library", params MetadataReference[] references) =>
        Emit(Generate(Compile(source, name: name).AddReferences(references)));

    public static MetadataReference Reference(byte[] library) => MetadataReference.CreateFromImage(library);

    /// <summary>Returns what the program's <c>App.Run</c> does.</summary>
    public static object? Run(Compilation compilation, params byte[][] libraries)
    {
        var context = new AssemblyLoadContext(null);
        Array.ForEach(libraries, library => context.LoadFromStream(new MemoryStream(library)));
        return context.LoadFromStream(new MemoryStream(Emit(compilation))).GetType("App")!.GetMethod("Run")!.CreateDelegate<Func<object?>>()();
    }

    [GeneratedRegex(@"\{\|(\w+):(.*?)\|\}")]
    private static partial Regex Marker();
}
