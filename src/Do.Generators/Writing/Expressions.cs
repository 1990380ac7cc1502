namespace Do.Generators;

/// <summary>Writes the code that gets inputs and builds with them.</summary>
internal static class Expressions
{
    /// <summary>Gets the inputs from <c>injector</c>.</summary>
    public static List<string> Invoke(Construction construction) => Supplied(
        construction,
        (need, _) => need.Kind switch
        {
            NeedKind.Required => Invoke(need.Key!),
            NeedKind.Optional => Find(need.Key!),
            NeedKind.Members => $"WiredInputs.Collect(injector, {Of(need)})",
            _ => Find(need.Unless!),
        },
        Cast);

    /// <summary>Gets the inputs from what is supplied for each need.</summary>
    /// <param name="construction">What to get the inputs of.</param>
    /// <param name="supplied">The expression for a need with its index.</param>
    /// <param name="cast">Converts an expression to the type of an input.</param>
    public static List<string> Supplied(Construction construction, Func<Need, int, string> supplied, Func<Input, string, string> cast)
    {
        var (values, first) = (new List<string>(), 0);
        foreach (var input in construction.Inputs)
        {
            var needs = input.Needs;
            values.Add(Value(input, index => supplied(needs[index], first + index), cast, $"found{values.Count}"));
            first += needs.Count;
        }

        return values;
    }

    public static string Cast(Input input, string value) => $"({input.Type}){value}";

    /// <summary>The whole construction as one expression, or null if it sets members.</summary>
    public static string? Inline(Construction construction, List<string> values) =>
        construction.Callee is not null && construction.Inputs.All(input => input.Slot == InputSlot.Parameter) ? Call(construction, values) : null;

    /// <summary>A body that returns the result. It gets every input first, so that a failure leaves nothing half made.</summary>
    public static IEnumerable<string> Body(Construction construction, List<string> values)
    {
        if (Inline(construction, values) is { } expression)
        {
            return construction.IsVoid ? [$"{expression};", "return null;"] : [$"return {expression};"];
        }

        return
        [
            .. values.Select((value, index) => $"var input{index} = {value};"),
            .. Statements(construction, [.. values.Select((_, index) => $"input{index}")], "target"),
            "return target;",
        ];
    }

    /// <summary>Builds into a new variable, from inputs that are in variables.</summary>
    public static IEnumerable<string> Statements(Construction construction, List<string> values, string variable)
    {
        var inputs = construction.Inputs.Zip(values, (input, value) => (Input: input, Value: value)).ToLookup(pair => pair.Input.Slot);
        if (construction.Callee is not null)
        {
            var initializers = string.Join(", ", inputs[InputSlot.Initializer].Select(pair => $"{pair.Input.Name} = {pair.Value}"));
            yield return $"var {variable} = {Call(construction, values)}{(initializers.Length == 0 ? "" : $" {{ {initializers} }}")};";
        }

        foreach (var (input, value) in inputs[InputSlot.Assignment])
        {
            var assignment = input.Setter is null ? $"{variable}.{input.Name} = {value};" : $"{input.Setter}{variable}, {value});";
            yield return input.Default is null ? assignment : $"if ({value} is not null) {assignment}";
        }
    }

    public static string Of(Need need) => need.Key is { } key
        ? $"Need.{need.Kind}<{key.Type}>({key.Argument}){(need.HasOwnName ? ".WithOwnName()" : "")}{(need.Unless is null ? "" : $".Unless<{need.Unless.Type}>()")}"
        : need.Kind == NeedKind.OwnName ? "Need.OwnName()" : "default(Need)";

    private static string Value(Input input, Func<int, string> item, Func<Input, string, string> cast, string found)
    {
        string FirstOr(string otherwise) => $"{item(0)} is {{ }} {found} ? {cast(input, found)} : {otherwise}";
        return input.Source switch
        {
            InputSource.Injector => "injector",
            InputSource.Wrapped => cast(input, "inner"),
            InputSource.Argument => $"({input.Type}){input.Argument}",
            InputSource.OwnName => $"WiredInputs.Name<{input.Key!.Type}>({item(0)}, {Literals.Quote(input.Name)}, {(input.Default is null ? "false" : "true")}) is {{ }} {found}"
                + $" ? ({input.Type}){found} : {input.Default ?? "default"}",
            InputSource.Lazy or InputSource.Func =>
                FirstOr(Defer(input, input.HasOwnName ? input.Key! with { Argument = $"WiredInputs.Key<{input.Key!.Type}>({item(1)})" } : input.Key!)),
            InputSource.All when input.Default is not null => FirstOr($"{cast(input, item(1))} is {{ Length: > 0 }} {found}All ? {found}All : {input.Default}"),
            _ => input.Default is null ? cast(input, item(0)) : FirstOr(input.Default),
        };
    }

    private static string Call(Construction construction, List<string> values) =>
        $"{construction.Callee}({string.Join(", ", values.Where((_, index) => construction.Inputs[index].Slot == InputSlot.Parameter))})";

    private static string Invoke(ServiceKey key) => $"injector.Invoke<{key.Type}>({key.Argument})";

    private static string Find(ServiceKey key) => $"WiredInputs.Find<{key.Type}>(injector{(key.Argument == "" ? "" : ", ")}{key.Argument})";

    private static string Defer(Input input, ServiceKey key)
    {
        var read = input.OptionalResult is null ? Invoke(key) : $"({input.OptionalResult}){Find(key)}";
        var deferred = input.Source == InputSource.Func ? $"new {input.Type}(() => {read})"
            : input.OptionalResult is null ? $"injector.Defer<{key.Type}>({key.Argument})"
            : $"new {input.Type}(() => {read}, global::System.Threading.LazyThreadSafetyMode.PublicationOnly)";
        return input.Default is null ? deferred : $"injector.Has<{key.Type}>({key.Argument}) ? {deferred} : {input.Default}";
    }
}
