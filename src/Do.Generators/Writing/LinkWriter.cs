namespace Do.Generators;

/// <summary>Writes the class that builds one site's service on the linked path. With a class for each site, each call in it has one target, which the JIT can inline.</summary>
internal static class LinkWriter
{
    /// <summary>What the entry's link does, or null if it has none.</summary>
    public static Construction? ConstructionOf(Table.Entry entry, bool isOptimized)
    {
        // In a debug build a lambda runs as it was written, so that its breakpoints are hit.
        var construction = entry.Provider.Construction ?? (isOptimized ? entry.Provider.Plain : null);
        return entry.MayBeLinked && construction?.Inputs.All(input => input.Source is not (InputSource.Lazy or InputSource.Func or InputSource.Injector)) == true
            ? construction
            : null;
    }

    public static string NameOf(Table.Entry entry) => $"Link{entry.Number}".Replace('-', '_');

    public static void Write(CodeWriter code, Table.Entry entry, bool isOptimized)
    {
        var construction = ConstructionOf(entry, isOptimized)!;
        var needs = Enumerable.Range(0, construction.Needs.Count + (construction.Wraps ? 1 : 0)).ToList();

        // The injector reads a path back by counting the same bits.
        var bits = Enumerable.Range(1, 31).First(count => 1L << count >= needs.Count);
        code.OpenClass($"private sealed class {NameOf(entry)} : Link");
        code.Lines(needs.Select(need => $"private readonly Link _{need};"));
        code.Gap();
        code.Line($"public {NameOf(entry)}(Link[] inputs) {{ {string.Concat(needs.Select(need => $"_{need} = inputs[{need}]; "))}}}");
        code.Gap();
        code.Open("public override object Make(ScopeRef scope, Frame frame, long path)");
        code.Lines(construction.Wraps ? [$"var inner = {Input(needs[^1])};"] : []);

        // Hot reload can change a debug build's types under a link, so there every cast is checked.
        var values = Expressions.Supplied(
            construction,
            (_, need) => Input(need),
            (input, value) => isOptimized && input.IsReference ? $"global::System.Runtime.CompilerServices.Unsafe.As<{input.Type}>({value})" : Expressions.Cast(input, value));
        code.Lines(values.Select((value, index) => $"var input{index} = {value};"));
        code.Line("frame.Reach(path);");
        code.Lines(Expressions.Statements(construction, [.. values.Select((_, index) => $"input{index}")], "target"));
        code.Line("return target;");
        code.Close();
        code.Close();

        string Input(int need) => $"(_{need}.Instance ?? _{need}.Make(scope, frame, path << {bits} | {need}))";
    }
}
