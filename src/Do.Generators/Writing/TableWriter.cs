namespace Do.Generators;

/// <summary>Writes the <c>WiringTable</c> of one source file.</summary>
internal static class TableWriter
{
    public static void Write(CodeWriter code, Table table, bool isOptimized)
    {
        code.Gap();
        code.Open($"file sealed class {table.Name} : WiringTable");
        code.Line($"public static readonly {table.Name} Instance = new();");

        var needs = table.Entries.Where(entry => entry.Site.Needs.Count > 0)
            .Select(entry => $"{entry.Id} => new[] {{ {string.Join(", ", entry.Site.Needs.Select(Expressions.Of))} }},");
        Switch(code, "Need[] Needs(int site)", () => code.Lines(needs), "global::System.Array.Empty<Need>()");

        if (table.Entries.FindAll(entry => entry.Site.Yield != Yield.Unknown) is { Count: > 0 } known)
        {
            Switch(code, "Yield Yields(int site)", () => code.Lines(known.Select(entry => $"{entry.Id} => Yield.{entry.Site.Yield},")), "Yield.Unknown");
        }

        if (table.Entries.FindAll(entry => entry.Site.Construction is not null) is { Count: > 0 } wired)
        {
            WriteConstruct(code, wired);
        }

        var linked = table.Entries.FindAll(entry => LinkWriter.ConstructionOf(entry.Site, isOptimized) is not null);
        if (linked.Count > 0)
        {
            Switch(code, "Link CreateLink(int site, Link[] inputs)", () => code.Lines(linked.Select(entry => $"{entry.Id} => new {LinkWriter.NameOf(entry)}(inputs),")), "null");
            linked.ForEach(entry => LinkWriter.Write(code, entry, isOptimized));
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

    // One method serves all sites, so that a start-up compiles one and not one for each service.
    private static void WriteConstruct(CodeWriter code, List<Table.Entry> wired)
    {
        code.Gap();
        code.Open("public override object Construct(int site, Injector injector, object[] awaited)");
        code.Open("switch (site)");
        foreach (var entry in wired)
        {
            code.Open($"case {entry.Id}:");
            code.Lines(Expressions.Body(entry.Site.Construction!, Expressions.Supplied(entry.Site.Construction!, need => $"awaited[{need}]", Expressions.Cast)));
            code.Close();
        }

        code.Line("default: return null;");
        code.Close();
        code.Close();
    }
}
