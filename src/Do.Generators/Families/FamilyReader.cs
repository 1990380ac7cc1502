namespace Do.Generators;

/// <summary>Reads a call that takes its types by <c>typeof</c>, or is a convention.</summary>
internal static class FamilyReader
{
    public static FamilySite? Read(Obstacles obstacles, IInvocationOperation call, Place place, CancellationToken token)
    {
        var (service, other) = TypesOf(call);
        var verb = call.TargetMethod.Name;
        var hasNoOther = verb == "ProvideAll" && call.Argument("from")?.Bare() is IDefaultValueOperation or { ConstantValue: { HasValue: true, Value: null } };
        if (service is null || (other is null && !hasNoOther))
        {
            obstacles.Add(Rules.Types, "its types are read at compile time, so write each as a typeof in the call itself");
            return null;
        }

        RequireName(obstacles, service);
        if (obstacles.Any)
        {
            return null;
        }

        if (verb == "ProvideAll")
        {
            var lifetime = call.Argument("lifetime")?.ConstantValue.Value is int value and >= 0 and <= (int)Lifetime.Transient ? (Lifetime?)value : null;
            return new(place, verb, Family.Convention, lifetime, new(ConventionReader.Read(obstacles, service, other, token))) { IsGeneric = call.TargetMethod.IsGenericMethod };
        }

        RequireName(obstacles, other!);
        var site = new FamilySite(place, verb, Family.Closed, verb == "Decorate" ? null : Verbs.LifetimeOf(verb), default);
        if (obstacles.Any)
        {
            return null;
        }

        if (service is INamedTypeSymbol { IsUnboundGenericType: true } open && other is INamedTypeSymbol { IsUnboundGenericType: true } implementation)
        {
            return OpenReader.Read(obstacles, site, new(verb, open, implementation), token);
        }

        if (IsUnbound(service) || IsUnbound(other!) || !other!.Supertypes().Any(service.IsSameAs))
        {
            obstacles.Add(Rules.Types, IsUnbound(service) || IsUnbound(other!) ? "only one of its types is an open generic, so leave both open or close both" : $"{other!.Display()} is no {service.Display()}");
            return null;
        }

        return MemberOf(obstacles, service, other!, verb == "Decorate") is { } member ? site with { Members = new([member]) } : null;
    }

    /// <summary>The service, and the implementation, the decorator or a type of the assembly to scan. Null for what is no <c>typeof</c>.</summary>
    public static (ITypeSymbol? Service, ITypeSymbol? Other) TypesOf(IInvocationOperation call)
    {
        static ITypeSymbol? TypeIn(IOperation? argument) => (argument?.Bare() as ITypeOfOperation)?.TypeOperand;
        return (call.TargetMethod.TypeArguments.FirstOrDefault() ?? TypeIn(call.Argument("service")),
            TypeIn(call.Argument("implementation") ?? call.Argument("decorator") ?? call.Argument("from")));
    }

    public static bool IsUnbound(ITypeSymbol type) => type is INamedTypeSymbol { IsUnboundGenericType: true };

    public static Member? MemberOf(Obstacles obstacles, ITypeSymbol service, ITypeSymbol implementation, bool isDecorator)
    {
        if (obstacles.Any)
        {
            return null;
        }

        // An open decorator wraps named registrations too.
        var construction = ConstructionReader.Build(obstacles, implementation, new() { Inner = isDecorator ? service : null, MayBeNamed = isDecorator });
        obstacles.Culprit = obstacles.Any ? (service, implementation) : null;
        return construction is null ? null : new(KeyReader.Unnamed(service), implementation.Display(), Provider.Of(construction, implementation.Code()));
    }

    private static void RequireName(Obstacles obstacles, ITypeSymbol type)
    {
        if (!IsUnbound(type))
        {
            obstacles.RequireName(type);
        }
        else if (type.OriginalDefinition.TypeKind == TypeKind.Error)
        {
            obstacles.IsBroken = true;
        }
        else if (!obstacles.Project.CanNamePart(type.OriginalDefinition))
        {
            obstacles.Add(Rules.Types, $"generated code cannot refer to {type.Display()}, which must be public or internal");
        }
    }
}
