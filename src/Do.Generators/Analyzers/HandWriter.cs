namespace Do.Generators;

/// <summary>Writes a construction as a user would, with the public verbs alone.</summary>
internal sealed class HandWriter(Project project, IInvocationOperation? call, List<RuntimeArgument> arguments)
{
    private string _injector = "injector";

    public static string Text(SyntaxNode node) => node.NormalizeWhitespace(eol: " ").ToString();

    public string Call(Construction construction) =>
        $"{construction.Callee}({string.Join(", ", construction.Inputs.Where(input => input.Slot == InputSlot.Parameter).Select(Value))})";

    public string Fill(Construction construction) =>
        string.Join("; ", construction.Inputs.Select(Assignment).DefaultIfEmpty("target.Member = injector.Invoke<Service>()"));

    public string Create(Construction construction)
    {
        // An optional member keeps its value if its service is missing, which an initializer cannot say.
        var members = construction.Inputs.Where(input => input.Slot != InputSlot.Parameter).ToLookup(input => input is { Slot: InputSlot.Assignment, Default: not null });
        var initializers = string.Join(", ", members[false].Select(input => $"{input.Name} = {Value(input)}"));
        var creation = Call(construction) + (initializers.Length == 0 ? "" : $" {{ {initializers} }}");
        return members[true].Any() ? $"var target = {creation}; {string.Join("; ", members[true].Select(Assignment))}" : creation;
    }

    /// <summary>The body of a lambda whose parameter is <c>i</c>.</summary>
    public string Provider(Construction construction)
    {
        _injector = "i";
        return Create(construction) is var code && code.StartsWith("var ", StringComparison.Ordinal) ? $"{{ {code}; return target; }}" : code;
    }

    private static string Variable(Input input, string prefix) => prefix + char.ToUpperInvariant(input.Name.TrimStart('@')[0]) + new string([.. input.Name.TrimStart('@').Skip(1).Where(char.IsLetterOrDigit)]);

    private string Assignment(Input input) => input switch
    {
        { Default: null } => $"target.{input.Name} = {Value(input)}",
        { Source: InputSource.Service } => $"if ({TryInvoke(KeyOf(input, input.Key!), Variable(input, "found"))}) target.{input.Name} = {Variable(input, "found")}",
        { Source: InputSource.Lazy or InputSource.Func } => $"if ({Has(KeyOf(input, input.Key!))}) {Assignment(input with { Default = null })}",
        _ => $"target.{input.Name} = ({Value(input)}) ?? target.{input.Name}",
    };

    private string Value(Input input)
    {
        // InvokeAll would leave out the host's members.
        if (input.Source == InputSource.All && project.Compilation.ReferencedAssemblyNames.Any(assembly => assembly.Name == "Do.Hosting"))
        {
            return $"{_injector}.Call(({input.Type}{(input.Default is null ? "" : "?")} all) => all)";
        }

        if (input.Default == $"default({input.Type})" && (input.IsReference || input.Type.EndsWith("?", StringComparison.Ordinal)))
        {
            input = input with { Default = "null" };
        }

        var (key, found) = (input.Key is null ? null! : KeyOf(input, input.Key), Variable(input, "found"));
        var value = input.Source switch
        {
            InputSource.Injector => _injector,
            InputSource.Inner => "inner",
            InputSource.OwnName => OwnName(),
            InputSource.Argument => arguments.Find(argument => argument.Expression == input.Argument) is { } given ? Text(given.Syntax) : input.Argument!.Substring(1, input.Argument.Length - 2),
            InputSource.All when !input.Type.EndsWith("]", StringComparison.Ordinal) => $"{_injector}.InvokeAll<{key.Type}>()",
            InputSource.All when input.Default is null => $"{_injector}.InvokeAll<{key.Type}>().ToArray()",
            InputSource.All => $"{_injector}.InvokeAll<{key.Type}>() is {{ Count: > 0 }} {found} ? {found}.ToArray() : {input.Default}",
            InputSource.Service => input.Default is null ? Invoke(key) : $"{TryInvoke(key, found)} ? {found} : {input.Default}",
            _ => input.Default is null ? Defer(input, key, found) : $"{Has(key)} ? {Defer(input, key, found)} : {input.Default}",
        };

        // Few programs register a collection or a delegate as a service, so the others are spared the test.
        var whole = Variable(input, "own");
        return input.Whole is { } own && project.Survey.Ask(uses => uses.Subjects(uses.Source, ofDecorators: false).Any(term => uses.Terms.SymbolOf(term)?.Code() == own.Type))
            ? $"{TryInvoke(KeyOf(input, own), whole)} ? {whole} : {value}"
            : value;
    }

    private string Defer(Input input, ServiceKey key, string found)
    {
        var read = input.OptionalResult is null ? Invoke(key) : $"{TryInvoke(key, found)} ? {found} : null";
        return input.Source == InputSource.Func ? $"() => {read}"
            : input.OptionalResult is null ? $"{_injector}.Defer<{key.Type}>({key.Argument})"
            : $"new(() => {read})";
    }

    private string Has(ServiceKey key) => $"{_injector}.Has<{key.Type}>({key.Argument})";

    private string Invoke(ServiceKey key) => $"{_injector}.Invoke<{key.Type}>({key.Argument})";

    private string TryInvoke(ServiceKey key, string variable) => $"{_injector}.TryInvoke<{key.Type}>({key.Argument}{(key.Argument == "" ? "" : ", ")}out var {variable})";

    private ServiceKey KeyOf(Input input, ServiceKey key) => input.HasOwnName ? key with { Argument = $"Key<{key.Type}>.Named({OwnName()})" } : key;

    private string OwnName() => KeyReader.NameIn(call?.Argument("key")) is { } name && !name.Type.IsDo("NamedKey") ? Text(name.Syntax)
        : call is { TargetMethod.TypeArguments: [var type, ..] } && KeyReader.Read(project, type, call.Argument("key")).Name is { Length: > 0 } literal ? literal
        : "name";
}
