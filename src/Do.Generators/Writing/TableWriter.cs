namespace Do.Generators;

/// <summary>Writes a <c>WiringTable</c>. Each method serves many sites, so that a start-up compiles a few and not one for each service.</summary>
internal static class TableWriter
{
    // The first call of a method compiles all its cases and loads all their types. Beyond this many, that would stall a request.
    private const int MostCases = 256;
    private const int CasesInAPart = 64;

    // The most type arguments that Need.Each takes.
    private const int MostInEach = 6;

    // The first inputs are read before the switch, because a bounds check in every case is slow to compile.
    private const int Hoisted = 4;

    // As in WiredDefinition. With this bit flipped, a site's number is neither a line nor a hash.
    private const int ClassBit = 0x4000_0000;

    public static void Write(CodeWriter code, Table table)
    {
        var (entries, isOptimized) = (table.Entries, table.IsOptimized);
        var linked = entries.FindAll(entry => LinkWriter.ConstructionOf(entry, isOptimized) is not null);
        var hiding = entries.FindAll(entry => entry.HidesClass);
        Method[] methods =
        [
            // Of a site that hot reload has removed, nothing is known. Only a host asks for a class, so those are compiled apart.
            new("Need[]", "Needs", "", entries, entry => [$"return {NeedsOf(entry.Provider)};"], hiding.Count > 0 || !isOptimized ? $"ClassOf(site ^ {ClassBit})" : "new Need[1]"),
            new("Need[]", "ClassOf", "", hiding, entry => [$"return new[] {{ Need.Required<{entry.Provider.Class}>() }};"], "new Need[1]", "private static"),
            new("Yield", "Yields", "", entries.FindAll(entry => entry.Provider.Yield != Yield.Unknown), entry => [$"return Yield.{entry.Provider.Yield};"], "Yield.Unknown"),
            new("object", "Construct", ", Injector injector, object[] awaited", entries.FindAll(entry => entry.Provider.Construction is not null), Construct, "null")
            {
                Prelude = [.. Enumerable.Range(0, Hoisted).Select(need => $"var _{need} = awaited.Length > {need} ? awaited[{need}] : null;")],
            },
            new("Link", "CreateLink", ", Link[] inputs", linked, entry => [$"return new {LinkWriter.NameOf(entry)}(inputs);"], "null"),
        ];

        code.OpenClass($"file sealed class {table.Name} : WiringTable");
        code.Line($"public static readonly {table.Name} Instance = new();");

        // Hot reload cannot add or remove an override, so a debug build has them all.
        foreach (var method in methods.Where(method => method.Entries.Count > 0 || method.Name == "Needs" || !isOptimized))
        {
            Write(code, method);
        }

        linked.ForEach(entry => LinkWriter.Write(code, entry, isOptimized));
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

    private static string NeedsOf(Provider provider) => provider.Needs.Count switch
    {
        0 => "global::System.Array.Empty<Need>()",
        <= MostInEach when provider.Needs.All(need => need is { Kind: NeedKind.Required, Key.Argument: "", HasOwnName: false, Unless: null }) =>
            $"Need.Each<{string.Join(", ", provider.Needs.Select(need => need.Key!.Type))}>()",
        _ => $"new[] {{ {string.Join(", ", provider.Needs.Select(Expressions.Of))} }}",
    };

    private static IEnumerable<string> Construct(Table.Entry entry) =>
        Expressions.Body(entry.Provider.Construction!, Expressions.Supplied(entry.Provider.Construction!, (_, need) => need < Hoisted ? $"_{need}" : $"awaited[{need}]", Expressions.Cast));

    private static void Write(CodeWriter code, Method method)
    {
        var header = $"{method.Modifiers} {method.Result} {method.Name}(int site{method.Parameters})";
        if (method.Entries.Count <= MostCases)
        {
            Switch(code, header, "site", method.Entries.Select(entry => (entry.Number, method.Body(entry))), method.Otherwise, method.Prelude);
            return;
        }

        var count = (uint)(method.Entries.Count / CasesInAPart);
        var parts = method.Entries.GroupBy(entry => (int)((uint)entry.Number % count)).OrderBy(part => part.Key).ToList();
        var arguments = string.Join(", ", $"int site{method.Parameters}".Split(',').Select(parameter => parameter.Split(' ')[^1]));
        Switch(code, header, $"unchecked((uint)site) % {count}", parts.Select(part => (part.Key, (IEnumerable<string>)[$"return {method.Name}{part.Key}({arguments});"])), method.Otherwise, []);
        foreach (var part in parts)
        {
            var own = $"private static {method.Result} {method.Name}{part.Key}(int site{method.Parameters})";
            Switch(code, own, "site", part.Select(entry => (entry.Number, method.Body(entry))), method.Otherwise, method.Prelude);
        }
    }

    private static void Switch(CodeWriter code, string header, string value, IEnumerable<(int Number, IEnumerable<string> Body)> cases, string otherwise, string[] prelude)
    {
        code.Gap();
        code.Open(header);
        code.Lines(prelude);
        code.Open($"switch ({value})");
        foreach (var (number, body) in cases)
        {
            code.Line($"case {number}: {{ {string.Join(" ", body)} }}");
        }

        code.Line($"default: return {otherwise};");
        code.Close();
        code.Close();
    }

    /// <param name="Parameters">Those after the site.</param>
    private sealed record Method(string Result, string Name, string Parameters, List<Table.Entry> Entries, Func<Table.Entry, IEnumerable<string>> Body, string Otherwise, string Modifiers = "public override")
    {
        public string[] Prelude { get; init; } = [];
    }
}
