namespace Do.Generators;

/// <summary>Writes, for a message, the code that does a wired call's job by hand.</summary>
internal static class Suggestion
{
    public static string For(Project project, IMethodSymbol method, IInvocationOperation? call)
    {
        if (method.Name == "Call")
        {
            return $"method({(call is not null && CallReader.TargetOf(call) is var (_, parameters) ? Values(parameters, "injector") : "injector.Invoke<Service>()")})";
        }

        var type = method.TypeArguments[^1];
        if (method.Name == "Fill")
        {
            var members = type.WithBases().SelectMany(level => level.GetMembers()).Where(member => member is IFieldSymbol or IPropertySymbol && member.IsMarkedInject());
            return string.Join("; ", members.Select(member => $"target.{member.Name} = {Value(member, "injector")}").DefaultIfEmpty("target.Member = injector.Invoke<Service>()"));
        }

        var key = call?.Argument("key") is { Parent: IArgumentOperation { ArgumentKind: ArgumentKind.Explicit } } argument ? $"{argument.Syntax.NormalizeWhitespace(eol: " ")}, " : "";
        return method.Name == "Create"
            ? New(project, type, "injector")
            : $"injector.{method.Name}<{method.TypeArguments[0].Display()}>({key}i => {New(project, type, "i")})";
    }

    private static string New(Project project, ITypeSymbol type, string injector)
    {
        if (type is not INamedTypeSymbol { IsAbstract: false, TypeKind: TypeKind.Class or TypeKind.Struct } named)
        {
            return $"new {(type.TypeKind == TypeKind.TypeParameter ? type.Name : "Implementation")}(...)";
        }

        var constructor = named.InstanceConstructors
            .Where(candidate => !(named.IsRecord && candidate.Parameters is [var only] && only.Type.IsSameAs(named)))
            .OrderByDescending(candidate => (candidate.IsMarkedInject(), candidate.DeclaredAccessibility, candidate.Parameters.Length))
            .FirstOrDefault();
        var members = string.Join(", ", ConstructionReader.Members(new(project), type, withRequired: true).Select(member => $"{member.Name} = {Value(member, injector)}"));
        return $"new {type.Display()}({Values(constructor?.Parameters ?? [], injector)}){(members.Length == 0 ? "" : $" {{ {members} }}")}";
    }

    private static string Values(ImmutableArray<IParameterSymbol> parameters, string injector) => string.Join(", ", parameters.Select(parameter => Value(parameter, injector)));

    private static string Value(ISymbol target, string injector)
    {
        var type = InputReader.TypeOf(target);
        var element = (type as INamedTypeSymbol)?.TypeArguments.FirstOrDefault()?.Display();
        var name = target.GetAttributes().FirstOrDefault(attribute => attribute.AttributeClass.IsDo("NamedAttribute"))?.ConstructorArguments.FirstOrDefault();
        string Key(string? service) => name is { Kind: not TypedConstantKind.Array, Value: { } value, Type: { } nameType }
            ? value is string ? Literals.Display(value, nameType) : $"Key<{service}>.Named({Literals.Display(value, nameType)})"
            : "";

        return type.IsInjector() ? injector
            : name is null && InputReader.IsCollection(type) ? $"{injector}.InvokeAll<{element}>()"
            : type.Is("System", "Lazy`1") ? $"{injector}.Defer<{element}>({Key(element)})"
            : type.Is("System", "Func`1") ? $"() => {injector}.Invoke<{element}>({Key(element)})"
            : $"{injector}.Invoke<{type.Underlying().Display()}>({Key(type.Underlying().Display())})";
    }
}
