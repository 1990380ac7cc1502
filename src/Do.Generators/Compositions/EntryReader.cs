namespace Do.Generators;

/// <summary>Reads the calls that register, decorate or override.</summary>
internal static class EntryReader
{
    public static bool Changes(IMethodSymbol method) =>
        method.Name.StartsWith("Provide", StringComparison.Ordinal) || method.Name is "Alias" or "Decorate" or "Override" or "OverrideValue";

    /// <summary>Returns null if the types of the keys are not known.</summary>
    public static List<Entry>? Read(Project project, IInvocationOperation call, Context context, CancellationToken token)
    {
        var method = call.TargetMethod;
        var kind = method.Name == "Decorate" ? EntryKind.Decorator : method.Name.StartsWith("Override", StringComparison.Ordinal) ? EntryKind.Override : EntryKind.Service;
        if (Verbs.IsFamily(method))
        {
            return SiteReader.Read(new(project), call, token) is FamilySite site ? [.. site.Members.Select(member => Of(site, member, kind, call, context))] : null;
        }

        if (method.TypeArguments.IsEmpty || method.TypeArguments[0].Parts().Any(part => part.TypeKind is TypeKind.TypeParameter or TypeKind.Error))
        {
            return null;
        }

        var argument = call.Argument("key") ?? call.Argument("alias");
        var key = KeyReader.Read(project, method.TypeArguments[0], argument);
        Need[] replaced = kind == EntryKind.Service ? [] : [new(NeedKind.Inner, key)];
        var entry = new Entry(kind, key, call, context, () => Known(NeedsOf(project, call).Where(need => need.Kind != NeedKind.Inner).Concat(replaced), key))
        {
            Lifetime = method.Name == "Alias" ? Lifetime.Transient : Verbs.LifetimeOf(method.Name),
        };
        if (KeyReader.IsUnique(argument))
        {
            FamilyKeys.MakeUnique(entry);
        }

        if (context.Module is not null && kind == EntryKind.Service)
        {
            ReadPrivacy(entry);
        }

        return [entry];
    }

    // Whatever lifetime a member has at run time, it passes on what it needs as a transient would, or is at fault itself.
    private static Entry Of(FamilySite site, Member member, EntryKind kind, IInvocationOperation call, Context context) =>
        new(kind, member.Key, call, context, () => Known(member.Provider.Needs.Where(need => need.Kind != NeedKind.Inner || site.Family == Family.Closed), null))
        {
            Lifetime = site.Lifetime ?? Lifetime.Transient,
            Family = site.Family,
            Implementation = member.Implementation,
            IsUnique = site.Family == Family.Convention && !member.IsOnly,
        };

    private static List<Need> Known(IEnumerable<Need> needs, ServiceKey? own)
    {
        ServiceKey? Rename(ServiceKey? key) => key is null || own?.Name is null ? null : key with { Name = own.Name, Display = $"{key.Display} {own.Name}".TrimEnd() };
        return [.. needs.Select(need => need.HasOwnName ? need with { Key = Rename(need.Key), Unless = Rename(need.Unless) } : need).Where(need => need.Key?.Identity is not null)];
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
            return ConstructionReader.Build(obstacles, type, Request.Of(call)) is { } construction && !obstacles.Any ? construction.Needs : [];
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
