namespace Do.Generators;

/// <summary>Writes the class that builds one chain of transients, in the order in which their providers would.</summary>
internal sealed class ChainWriter(ChainPlan plan)
{
    private readonly List<string> _statements = [];
    private bool _isTraced;

    public static void Write(CodeWriter code, ChainPlan plan)
    {
        var writer = new ChainWriter(plan);
        var result = writer.Build(plan.Top);

        code.Gap();
        code.Line($"// Builds the transient of {CodeWriter.SafeName(plan.Root.Site.Place.Path)}:{plan.Root.Site.Place.Line}.");
        code.Open($"file sealed class {plan.Name} : Chain");
        code.Open($"public {plan.Name}() : base(isTraced: {(writer._isTraced ? "true" : "false")})");
        code.Lines(plan.Parts.Select(part => $"AddPart<{part.Key!.Type}>({Argument(part.Key)}, {part.Parent!.Link}, {part.Entry.Table.Name}.Instance, {part.Entry.Id});"));
        code.Lines(plan.Singletons.Select(key => $"AddSingleton<{key.Type}>({Argument(key)});"));
        code.Close();

        code.Gap();
        code.Open("public override object Build(Injector injector)");
        var singletons = plan.Singletons.Select((key, index) => $" || !TryGet<{key.Type}>({plan.Parts.Count + index}, out var singleton{plan.Parts.Count + index})");
        code.Open($"if (!IsIntact(injector){string.Concat(singletons)})");
        code.Line("return Fallback(injector);");
        code.Close();
        code.Gap();
        code.Lines(writer._statements);
        code.Line($"return {result};");
        code.Close();
        code.Close();
    }

    private static string Argument(ServiceKey key) => key.Argument is "" or null ? "default" : key.Argument;

    private string Build(ChainPlan.Part part)
    {
        var variable = part.Parent is null ? "service" : $"part{part.Link}";
        var construction = part.Entry.Site.Construction!;
        var values = new List<string>();
        foreach (var input in construction.Inputs)
        {
            var index = values.Count;
            var value = part.Children[index] is { } child ? Build(child) : plan.LinkOf(input) is >= 0 and var link ? $"singleton{link}" : null;
            if (value is null)
            {
                value = $"{variable}Input{index}";
                Add(part, [$"var {value} = {Expressions.Invoke(input, $"{index}For{variable}")};"], isInert: input.Source == InputSource.Injector);
            }

            // The part's variable has the type of its implementation, which could pick another constructor.
            values.Add(part.Children[index]?.Entry.Site.Construction!.Callee is { } callee && callee != $"new {input.Type}" ? $"({input.Type}){value}" : value);
        }

        Add(part, Expressions.Statements(construction, values, variable), part.IsInert);
        return variable;
    }

    // The top is on the trail already.
    private void Add(ChainPlan.Part part, IEnumerable<string> statements, bool isInert)
    {
        var isTraced = !isInert && part.Parent is not null;
        _isTraced |= isTraced;
        _statements.AddRange(isTraced ? [$"Enter({part.Link});", .. statements, $"Leave({part.Link});"] : statements);
    }
}
