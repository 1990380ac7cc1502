namespace Do.Generators;

/// <summary>Reads the calls that register, decorate or override.</summary>
internal static class EntryReader
{
    public static bool Changes(IMethodSymbol method) =>
        method.Name.StartsWith("Provide", StringComparison.Ordinal) || method.Name is "Alias" or "Decorate" or "Override" or "OverrideValue";

    /// <summary>Returns null if the type of the key is not known.</summary>
    public static Entry? Read(Project project, IInvocationOperation call, Context context)
    {
        var method = call.TargetMethod;
        if (method.TypeArguments.IsEmpty || method.TypeArguments[0].Parts().Any(part => part.TypeKind is TypeKind.TypeParameter or TypeKind.Error))
        {
            return null;
        }

        var argument = call.Argument("key") ?? call.Argument("alias");
        var key = KeyReader.Read(project, method.TypeArguments[0], argument);
        if (KeyReader.IsUnique(argument))
        {
            key = key with { Name = $"unique at {call.Syntax.SyntaxTree.FilePath} {call.Syntax.Span}" };
            context = context with { IsCertain = false };
        }

        var kind = method.Name == "Decorate" ? EntryKind.Decorator : method.Name.StartsWith("Override", StringComparison.Ordinal) ? EntryKind.Override : EntryKind.Service;
        Need[] replaced = kind == EntryKind.Service ? [] : [new(NeedKind.Required, key)];
        var entry = new Entry(kind, key, call, context, () => [.. NeedsOf(project, call).Concat(replaced).Where(need => need.Key?.Identity is not null)])
        {
            Lifetime = method.Name switch
            {
                "ProvideScoped" or "ProvidePlaceholder" => Lifetime.Scoped,
                "ProvideTransient" or "Alias" => Lifetime.Transient,
                _ => Lifetime.Singleton,
            },
        };
        if (context.Module is not null && kind == EntryKind.Service)
        {
            ReadPrivacy(entry);
        }

        return entry;
    }

    private static IEnumerable<Need> NeedsOf(Project project, IInvocationOperation call)
    {
        var type = call.TargetMethod.TypeArguments[^1];
        if (call.TargetMethod.Name == "Alias")
        {
            return type.Parts().Any(part => part.TypeKind is TypeKind.TypeParameter or TypeKind.Error)
                ? []
                : [new(NeedKind.Required, KeyReader.Read(project, type, call.Argument("target")))];
        }

        if (Verbs.OverloadOf(call.TargetMethod) is { IsWired: true })
        {
            var obstacles = new Obstacles(project);
            return ConstructionReader.Build(obstacles, type, []) is { } construction && !obstacles.Any ? construction.Needs : [];
        }

        return Verbs.LambdaOf(call) is { } lambda ? LambdaReader.Read(project, lambda) : [];
    }

    private static void ReadPrivacy(Entry entry)
    {
        var last = entry.Call;
        while (last.Parent is IInvocationOperation next && next.TargetMethod.ContainingType.IsDo("Registration"))
        {
            entry.IsPrivate |= next.TargetMethod.Name == "Private";
            last = next;
        }

        // A registration that is kept or handed on may be made private elsewhere.
        entry.IsCertain &= entry.IsPrivate || last.Parent is IExpressionStatementOperation;
    }
}
