namespace Do.Generators;

/// <summary>Makes the error of a call that cannot be wired, with the code that does the call's job by hand.</summary>
internal static class Suggestion
{
    /// <param name="rule">The error.</param>
    /// <param name="use">The call, or the method made into a delegate.</param>
    /// <param name="reason">What stands in the way.</param>
    /// <param name="culprit">The member of a family that it stands in the way of.</param>
    public static Diagnostic Explain(DiagnosticDescriptor rule, IOperation use, string reason, (ITypeSymbol Service, ITypeSymbol Implementation)? culprit = null)
    {
        var call = use as IInvocationOperation;
        var method = call?.TargetMethod ?? ((IMethodReferenceOperation)use).Method;
        var name = method.Name == "Call" || !method.IsGenericMethod ? method.Name : $"{method.Name}<{string.Join(", ", method.TypeArguments.Select(Symbols.Display))}>";
        var code = rule == Rules.Types || rule == Rules.Endless ? "" : Shorten(ByHand(new(use.SemanticModel!), method, call, culprit), use);
        return Diagnostic.Create(rule, Verbs.LocationOf(use), culprit is var (_, type) ? $"{name} for {type.Display()}" : name, reason, code);
    }

    private static string ByHand(Project project, IMethodSymbol method, IInvocationOperation? call, (ITypeSymbol Service, ITypeSymbol Implementation)? culprit)
    {
        // What stood in the way is known already, so the readers go on past it.
        var obstacles = new Obstacles(project);
        var arguments = call is null ? [] : RuntimeArgument.Of(call);
        var writer = new HandWriter(project, call, arguments);
        if (method.Name == "Call")
        {
            return call is not null && CallReader.TargetOf(call) is var (_, parameters)
                ? writer.Call(new("method", new(InputReader.Read(obstacles, parameters.Select(p => ((ISymbol)p, InputSlot.Parameter)), new() { Arguments = arguments }))))
                : "method(injector.Invoke<Service>())";
        }

        if (method.Name == "Fill")
        {
            return writer.Fill(ConstructionReader.Fill(obstacles, method.TypeArguments[0]));
        }

        if (Verbs.IsFamily(method) && culprit is null)
        {
            return method.Name == "Decorate" ? "injector.Decorate<Service>((i, inner) => new Decorator(inner, ...)) for each type" : "injector.Provide<Service>(i => new Implementation(...)) for each type";
        }

        var (service, type) = culprit ?? (method.TypeArguments[0], method.TypeArguments[^1]);
        var request = call is not null && culprit is null && method.Name != "Create" ? Request.Of(call) : new() { Arguments = arguments, Inner = method.Name == "Decorate" ? service : null };
        var construction = HiddenMembers.Reveal(obstacles, type, request, (whole, same) =>
            Likeliest(obstacles.Project, whole) is { } constructor ? ConstructionReader.Read(obstacles, whole, constructor, same) with { Callee = $"new {type.Code()}" } : null);
        var unknown = $"new {(type.TypeKind == TypeKind.TypeParameter ? type.Name : "Implementation")}(...)";
        if (method.Name == "Create")
        {
            return construction is null ? unknown : writer.Create(construction);
        }

        var key = call?.Argument("key") is { Parent: IArgumentOperation { ArgumentKind: ArgumentKind.Explicit } } argument ? $"{HandWriter.Text(argument.Syntax)}, " : "";
        var verb = method.Name == "ProvideAll" ? $"Provide{(call?.Argument("lifetime")?.ConstantValue.Value is int value and > 0 ? (Lifetime)value : "")}" : method.Name;
        return $"injector.{verb}<{service.Code()}>({key}{(verb == "Decorate" ? "(i, inner)" : "i")} => {(construction is null ? unknown : writer.Provider(construction))})";
    }

    private static IMethodSymbol? Likeliest(Project project, ITypeSymbol type) => type is INamedTypeSymbol named && type.IsConcrete()
        ? (Constructors.Candidates(project, named) is { Count: > 0 } candidates ? candidates : [.. named.InstanceConstructors])
            .Where(candidate => !(named.IsRecord && candidate.Parameters is [var only] && only.Type.IsSameAs(named)))
            .OrderByDescending(candidate => (candidate.DeclaredAccessibility, candidate.Parameters.Length))
            .FirstOrDefault()
        : null;

    /// <summary>Gives each type the shortest name that it has where the call is.</summary>
    private static string Shorten(string code, IOperation place)
    {
        var (model, position) = (place.SemanticModel!, place.Syntax.SpanStart);
        var root = SyntaxFactory.ParseStatement($"{{{code};}}");
        var text = root.ToFullString();
        foreach (var name in root.DescendantNodes(node => !IsFullName(node)).Where(IsFullName).Reverse())
        {
            var type = model.GetSpeculativeTypeInfo(position, (TypeSyntax)name, SpeculativeBindingOption.BindAsTypeOrNamespace).Type;
            var shortest = type is null || type.Parts().Any(part => part.TypeKind == TypeKind.Error)
                ? name.ToString().Replace("global::", "")
                : type.ToMinimalDisplayString(model, position, Symbols.Shortest);
            text = text.Remove(name.SpanStart, name.Span.Length).Insert(name.SpanStart, shortest);
        }

        return text.Substring(1, text.Length - 3);
    }

    private static bool IsFullName(SyntaxNode node) => node is NameSyntax && node.GetFirstToken().IsKind(SyntaxKind.GlobalKeyword);
}
