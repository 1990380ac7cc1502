namespace Do.Generators;

/// <summary>The code in which uses of generics are sought: the project, its Razor pages and its references.</summary>
internal sealed class Uses(Survey survey, ImmutableArray<Page> pages)
{
    private readonly Dictionary<IAssemblySymbol, ICodeIndex?> _references = new(SymbolEqualityComparer.Default);
    private readonly Dictionary<(ICodeIndex, bool), HashSet<Term>> _subjects = [];
    private readonly Dictionary<string, List<ICodeIndex>> _around = [];
    private List<ICodeIndex>? _pages;

    public Survey Survey => survey;

    public Compilation Compilation => survey.Compilation;

    public Terms Terms { get; } = new(survey.Compilation);

    public SourceIndex Source { get; } = new(new(survey), survey.Compilation.SyntaxTrees);

    public static bool IsFramework(IAssemblySymbol assembly) =>
        assembly.Identity.IsStrongName && assembly.Name.Split('.')[0] is "System" or "Microsoft" or "netstandard" or "mscorlib";

    /// <summary>The code that may mention a type of this assembly: its own, and that of all which depend on it.</summary>
    public List<ICodeIndex> Around(IAssemblySymbol home)
    {
        if (_around.TryGetValue(home.Name, out var code))
        {
            return code;
        }

        // The framework's types are forwarded, so an assembly may have them under any name.
        var others = Compilation.SourceModule.ReferencedAssemblySymbols.Where(assembly => !IsFramework(assembly) && assembly.Name != "Do").ToList();
        var reached = new HashSet<string>(IsFramework(home) ? others.Select(other => other.Name) : [home.Name]);
        while (others.Find(other => !reached.Contains(other.Name) && other.Modules.SelectMany(module => module.ReferencedAssemblies).Any(used => reached.Contains(used.Name))) is { } next)
        {
            reached.Add(next.Name);
        }

        _pages ??= [.. Pages()];
        return _around[home.Name] = [Source, .. _pages, .. others.Where(other => reached.Contains(other.Name)).Select(IndexOf).OfType<ICodeIndex>()];
    }

    /// <summary>The services that the code decorates one by one, or else those that it registers so, with Do or with the host.</summary>
    public HashSet<Term> Subjects(ICodeIndex code, bool ofDecorators) => _subjects.TryGetValue((code, ofDecorators), out var subjects)
        ? subjects
        : _subjects[(code, ofDecorators)] = [.. code.Subjects(verb => ofDecorators ? verb.StartsWith("Decorate", StringComparison.Ordinal) : Verbs.Registers(verb))];

    // An editor references the compilation of another project, where a build references its assembly.
    private ICodeIndex? IndexOf(IAssemblySymbol assembly) => _references.TryGetValue(assembly, out var index) ? index : _references[assembly] =
        Compilation.GetMetadataReference(assembly) is CompilationReference { Compilation: CSharpCompilation other }
            ? new SourceIndex(new(Survey.Of(other)), other.SyntaxTrees)
            : LibraryIndex.Of(Compilation, assembly);

    private IEnumerable<ICodeIndex> Pages()
    {
        var root = SyntaxFactory.ParseName(Compilation.Assembly.Name).ContainsDiagnostics ? "Pages" : Compilation.Assembly.Name;
        if (Page.StandIns(pages, root) is { Length: > 0 } code)
        {
            var tree = CSharpSyntaxTree.ParseText(code, (CSharpParseOptions)Compilation.SyntaxTrees.First().Options, "Pages.razor.cs");
            yield return new SourceIndex(new(new Survey(Compilation.AddSyntaxTrees(tree), [])), [tree]);
        }
    }
}
