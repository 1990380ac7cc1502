namespace Do.Generators;

/// <summary>Writes the code that gets inputs and builds with them.</summary>
internal static class Expressions
{
    /// <summary>Gets an input from <c>injector</c>. The suffix keeps any variable that this declares apart from others.</summary>
    public static string Invoke(Input input, string suffix)
    {
        var key = input.Key!;
        return input.Source switch
        {
            InputSource.Injector => "injector",
            InputSource.Argument => $"({input.Type}){input.Argument}",
            InputSource.All => $"({input.Type})injector.InvokeAll<{key.Type}>()",
            InputSource.Service => input.Default is null ? Invoke(key) : TryInvoke(key, input.Default, suffix),
            _ => input.Default is null ? Defer(input, suffix) : $"injector.Has<{key.Type}>({key.Argument}) ? {Defer(input, suffix)} : {input.Default}",
        };
    }

    public static List<string> Invoke(Construction construction) => [.. construction.Inputs.Select((input, index) => Invoke(input, $"{index}"))];

    /// <summary>Gets the inputs from what the injector supplied for each need.</summary>
    /// <param name="construction">What to get the inputs of.</param>
    /// <param name="supplied">The expression for the need with an index.</param>
    /// <param name="cast">Converts an expression to the type of an input.</param>
    public static List<string> Supplied(Construction construction, Func<int, string> supplied, Func<Input, string, string> cast)
    {
        var (values, need) = (new List<string>(), 0);
        foreach (var input in construction.Inputs)
        {
            var item = supplied(need);
            need += input.Need is null ? 0 : 1;
            values.Add(input.Source is not (InputSource.Service or InputSource.All or InputSource.Inner)
                ? Invoke(input, $"{values.Count}")
                : input.Default is null ? cast(input, item) : $"{item} is {{ }} found{values.Count} ? {cast(input, $"found{values.Count}")} : {input.Default}");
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
            yield return $"{(input.Default is null ? "" : $"if ({value} is not null) ")}{variable}.{input.Name} = {value};";
        }
    }

    public static string Of(Need need) => need.Key is { } key ? $"Need.{need.Kind}<{key.Type}>({key.Argument})" : "default(Need)";

    private static string Call(Construction construction, List<string> values) =>
        $"{construction.Callee}({string.Join(", ", values.Where((_, index) => construction.Inputs[index].Slot == InputSlot.Parameter))})";

    private static string Invoke(ServiceKey key) => $"injector.Invoke<{key.Type}>({key.Argument})";

    private static string TryInvoke(ServiceKey key, string otherwise, string suffix) =>
        $"injector.TryInvoke<{key.Type}>({key.Argument}{(key.Argument == "" ? "" : ", ")}out var found{suffix}) ? found{suffix} : {otherwise}";

    private static string Defer(Input input, string suffix)
    {
        var key = input.Key!;
        var read = input.OptionalResult is null ? Invoke(key) : TryInvoke(key, $"default({input.OptionalResult})", suffix);
        return input.Source == InputSource.Func ? $"new {input.Type}(() => {read})"
            : input.OptionalResult is null ? $"injector.Defer<{key.Type}>({key.Argument})"
            : $"new {input.Type}(() => {read}, global::System.Threading.LazyThreadSafetyMode.PublicationOnly)";
    }
}
