namespace Do.Generators;

/// <summary>Writes the <c>WiringTable</c> of one source file.</summary>
internal static class TableWriter
{
    public static void Write(CodeWriter code, Table table)
    {
        var (entries, isOptimized) = (table.Entries, table.IsOptimized);
        code.OpenClass($"file sealed class {table.Name} : WiringTable");
        code.Line($"public static readonly {table.Name} Instance = new();");

        // Of a site that hot reload has removed, nothing is known.
        var needs = entries.Select(entry => entry.Provider.Needs.Count == 0
            ? $"{entry.Number} => global::System.Array.Empty<Need>(),"
            : $"{entry.Number} => new[] {{ {string.Join(", ", entry.Provider.Needs.Select(Expressions.Of))} }},");
        Switch(code, "Need[] Needs(int site)", needs, "new Need[1]");

        // Hot reload cannot add or remove an override, so a debug build has them all.
        if (entries.FindAll(entry => entry.Provider.Yield != Yield.Unknown) is var known && (known.Count > 0 || !isOptimized))
        {
            Switch(code, "Yield Yields(int site)", known.Select(entry => $"{entry.Number} => Yield.{entry.Provider.Yield},"), "Yield.Unknown");
        }

        if (entries.FindAll(entry => entry.Provider.Construction is not null) is var wired && (wired.Count > 0 || !isOptimized))
        {
            WriteConstruct(code, wired);
        }

        if (entries.FindAll(entry => LinkWriter.ConstructionOf(entry, isOptimized) is not null) is var linked && (linked.Count > 0 || !isOptimized))
        {
            Switch(code, "Link CreateLink(int site, Link[] inputs)", linked.Select(entry => $"{entry.Number} => new {LinkWriter.NameOf(entry)}(inputs),"), "null");
            linked.ForEach(entry => LinkWriter.Write(code, entry, isOptimized));
        }

        if (!isOptimized)
        {
            code.Gap();
            code.Open("public static int SiteOf(object key)");
            code.Lines(table.ByClass.Select(pair => $"if (key is Key<{pair.Key}>) return {pair.Value.Number};"));
            code.Line("return 0;");
            code.Close();
        }

        code.Close();
    }

    private static void Switch(CodeWriter code, string signature, IEnumerable<string> arms, string otherwise)
    {
        code.Gap();
        code.Open($"public override {signature} => site switch");
        code.Lines(arms);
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
            code.Open($"case {entry.Number}:");
            code.Lines(Expressions.Body(entry.Provider.Construction!, Expressions.Supplied(entry.Provider.Construction!, (_, need) => $"awaited[{need}]", Expressions.Cast)));
            code.Close();
        }

        code.Line("default: return null;");
        code.Close();
        code.Close();
    }
}
