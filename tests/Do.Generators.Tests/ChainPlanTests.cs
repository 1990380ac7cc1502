namespace Do.Generators.Tests;

public sealed class ChainPlanTests
{
    [Theory]
    [InlineData("class Part;")]
    [InlineData("record Part(Db Db);")]
    [InlineData("record struct Part(Db Db);")]
    [InlineData("class Part(Db db) { public object Db { get; } = db; public Db Same => db; }")]
    [InlineData("class Part { readonly Db _db; public int Size = 1; public Part(Db db) { _db = db; } }")]
    [InlineData("class Part { public Db A { get; } public Db B { get; } public Part(Db a, Db b) => (A, B) = (a, b); }")]
    [InlineData("record Base<T>(T Item); record Part(Db Db) : Base<Db>(Db) { public required Db Other { get; init; } }")]
    public void PartThatOnlyStoresItsInputs_IsNotTracked(string part) => Assert.Contains("base(isTraced: false)", ChainFor(part));

    [Theory]
    [InlineData("class Part { public Part(Db db) => ArgumentNullException.ThrowIfNull(db); }")]
    [InlineData("class Part(Db db) { public Db Db { get; } = db ?? throw new Exception(); }")]
    [InlineData("class Part { public object Own = new Db(); }")]
    [InlineData("class Base { public Base() => throw new Exception(); } class Part : Base;")]
    [InlineData("class Base { public Base() => throw new Exception(); } class Part(Db db) : Base { public Db Db => db; }")]
    [InlineData("class Base { public Base(int size = 1) => throw new Exception(); } class Part : Base;")]
    [InlineData("record Base(string? Text); record Part(Db Db) : Base(Db.ToString());")]
    [InlineData("class Part : List<int>;")]
    [InlineData("class Part { public Part(Db db) => Db = db; public Db Db { get => new(); set => throw new Exception(); } }")]
    [InlineData("class Part { public required Db Db { get => new(); set => throw new Exception(); } }")]
    [InlineData("class Part { public Part(Db db) => Text = (string)(object)db; public string Text; }")]
    public void PartThatMayFail_IsTracked(string part) => Assert.Contains("base(isTraced: true)", ChainFor(part));

    [Theory]
    [InlineData("<Part>()", true)]
    [InlineData("(i => new Part(i.Invoke<Db>()))", true)]
    [InlineData("<object>(i => new Part(i.Invoke<Db>(\"replica\"), 2))", true)]
    [InlineData("<Busy>()", false)]
    [InlineData("<Finalized>()", false)]
    [InlineData("(i => new Busy())", false)]
    [InlineData("(i => new Part(new Db()))", false)]
    [InlineData("(i => new Part(i.Invoke<Db>(), Environment.ProcessId))", false)]
    [InlineData("(i => new Part(i.Invoke<Db>()) { Size = 1 })", false)]
    [InlineData("(i => new Part(i.Invoke<Wrapper>()))", false)]
    [InlineData("(i => { GC.Collect(); return new Part(i.Invoke<Db>()); })", false)]
    [InlineData("(i => i.Invoke<Db>())", false)]
    public void ScopedProvider_IsInert_OnlyIfNothingCanObserveIt(string call, bool isInert) => Assert.Equal(isInert, Generated($$"""
        class Db;
        record Part(Db Db, int Size = 0);
        class Busy { public Busy() => GC.Collect(); }
        class Finalized { ~Finalized() => GC.Collect(); }
        class Wrapper { public static implicit operator Db(Wrapper wrapper) => new(); }
        static class App { static void Add(Injector injector) => injector.ProvideScoped{{call}}; }
        """).Contains("IsInert(int site)", StringComparison.Ordinal));

    [Fact]
    public void StackedDiamonds_GiveCodeOfBoundedSize()
    {
        var levels = Enumerable.Range(0, 40).ToList();
        var code = Generated($$"""
            {{string.Concat(levels.Select(n => $"record S{n}(S{n + 1} Left, S{n + 1} Right);"))}} class S40;
            static class App { [Composition] static void Compose(Injector i) { {{string.Concat(levels.Append(40).Select(n => $"i.ProvideTransient<S{n}>();"))}} } }
            """);

        Assert.InRange(code.Split("AddPart<").Length - 1, levels.Count, 24 * levels.Count);
    }

    private static string ChainFor(string part) => Generated(part + """
        class Db;
        record Top(Part Part);
        static class App { [Composition] static void Compose(Injector i) { i.Provide<Db>(); i.ProvideTransient<Part>(); i.ProvideTransient<Top>(); } }
        """);

    private static string Generated(string source)
    {
        var output = Generate(Compile(source));
        Assert.DoesNotContain(output.GetDiagnostics(Token), diagnostic => diagnostic.Severity == DiagnosticSeverity.Error);
        return output.SyntaxTrees.Last().ToString();
    }
}
