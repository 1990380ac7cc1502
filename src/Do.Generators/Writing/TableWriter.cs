namespace Do.Generators;

/// <summary>Writes the <c>WiringTable</c> of one source file.</summary>
internal static class TableWriter
{
    public static void Write(CodeWriter code, Table table, List<ChainPlan> chains)
    {
        code.Gap();
        code.Open($"file sealed class {table.Name} : WiringTable");
        code.Line($"public static readonly {table.Name} Instance = new();");

        var needs = table.Entries.Where(entry => entry.Site.Needs.Count > 0)
            .Select(entry => $"{entry.Id} => new[] {{ {string.Join(", ", entry.Site.Needs.Select(Expressions.Of))} }},");
        Switch(code, "Need[] Needs(int site)", () => code.Lines(needs), "global::System.Array.Empty<Need>()");

        if (table.Entries.FindAll(entry => entry.Site.IsInert) is { Count: > 0 } inert)
        {
            Switch(code, "bool IsInert(int site)", () => code.Lines(inert.Select(entry => $"{entry.Id} => true,")), "false");
        }

        var wired = table.Entries.FindAll(entry => entry.Site.Construction is not null);
        if (wired.Count > 0)
        {
            Switch(code, "global::System.Func<Injector, object> Provider(int site)", () => wired.ForEach(entry => WriteProvider(code, entry)), "null");
            WriteConstruct(code, wired);
        }

        if (chains.Count > 0)
        {
            Switch(code, "Chain CreateChain(int site)", () => code.Lines(chains.Select(chain => $"{chain.Root.Id} => new {chain.Name}(),")), "null");
        }

        code.Close();
    }

    private static void Switch(CodeWriter code, string signature, Action writeArms, string otherwise)
    {
        code.Gap();
        code.Open($"public override {signature} => site switch");
        writeArms();
        code.Line($"_ => {otherwise},");
        code.Close(";");
    }

    private static void WriteProvider(CodeWriter code, Table.Entry entry)
    {
        var construction = entry.Site.Construction!;
        var values = Expressions.Invoke(construction);
        if (Expressions.Inline(construction, values) is { } expression)
        {
            code.Line($"{entry.Id} => static injector => {expression},");
            return;
        }

        code.Open($"{entry.Id} => static injector =>");
        code.Lines(Expressions.Body(construction, values));
        code.Close(",");
    }

    private static void WriteConstruct(CodeWriter code, List<Table.Entry> wired)
    {
        code.Gap();
        code.Open("public override object Construct(int site, Injector injector, object[] awaited)");
        code.Open("switch (site)");
        foreach (var entry in wired)
        {
            code.Open($"case {entry.Id}:");
            code.Lines(Expressions.Body(entry.Site.Construction!, Expressions.Awaited(entry.Site.Construction!)));
            code.Close();
        }

        code.Line("default: return null;");
        code.Close();
        code.Close();
    }
}
