namespace Do.Generators;

/// <summary>An open generic service with its implementation or decorator, as definitions.</summary>
internal sealed class OpenGeneric(string verb, INamedTypeSymbol service, INamedTypeSymbol implementation)
{
    public string Verb { get; } = verb;

    public INamedTypeSymbol Service { get; } = service.OriginalDefinition;

    public INamedTypeSymbol Implementation { get; } = implementation.OriginalDefinition;

    public bool IsDecorator => Verb == "Decorate";

    /// <summary>Equal for calls that are closed over the same types.</summary>
    public string Identity => $"{IsDecorator} {Service.FullName()} {Implementation.FullName()}";

    /// <summary>The referenced assembly that makes the call, or null if this project does.</summary>
    public string? Assembly { get; private init; }

    /// <summary>The closed types that the referenced assembly saw.</summary>
    public HashSet<string> Seen { get; private init; } = [];

    /// <summary>The forms in which the implementation has the service, if they tell all of its type arguments.</summary>
    public List<Term> Patterns => field ??=
    [
        .. Implementation.Supertypes().Where(type => type.OriginalDefinition.IsSameAs(Service)).Select(Terms.Of)
            .Where(pattern => Terms.Of(Implementation).Arguments.All(parameter => pattern.Parts().Contains(parameter))),
    ];

    /// <summary>The open generics of the project, and those that its references registered.</summary>
    public static List<OpenGeneric> All(Compilation compilation, Uses uses) =>
    [
        .. from call in uses.Source.CallsWithTypes("Provide", "ProvideScoped", "ProvideTransient", "Decorate")
           where Verbs.IsFamily(call.TargetMethod)
           let types = FamilyReader.TypesOf(call)
           where types is { Service: INamedTypeSymbol { IsUnboundGenericType: true }, Other: INamedTypeSymbol { IsUnboundGenericType: true } }
           select new OpenGeneric(call.TargetMethod.Name, (INamedTypeSymbol)types.Service!, (INamedTypeSymbol)types.Other!),
        .. from record in Records(compilation)
           let texts = record.Attribute.ConstructorArguments
           let service = uses.Terms.Definition((string)texts[1].Value!)
           let implementation = uses.Terms.Definition((string)texts[2].Value!)
           where service is not null && implementation is not null
           select new OpenGeneric((string)texts[0].Value!, service, implementation) { Assembly = record.Assembly, Seen = [.. texts[3].Values.Select(text => (string)text.Value!)] },
    ];

    public static IEnumerable<(string Assembly, AttributeData Attribute)> Records(Compilation compilation) =>
        from assembly in compilation.SourceModule.ReferencedAssemblySymbols
        where !Uses.IsFramework(assembly)
        from attribute in assembly.GetAttributes()
        where attribute.AttributeClass.Is("Do.CompilerServices", "OpenGenericAttribute")
            && attribute.ConstructorArguments is [{ Value: string }, { Value: string }, { Value: string }, { Kind: TypedConstantKind.Array, IsNull: false }]
        select (assembly.Name, attribute);

    /// <summary>The implementation for a closed service, or null if it has none: the shape differs, or a constraint is broken.</summary>
    public INamedTypeSymbol? Close(Term service, Uses uses) => Patterns
        .Select(pattern => pattern.Solve(service, Implementation.FullName(), Implementation.AllTypeArguments().Length))
        .Select(term => term is not null && uses.Terms.SymbolOf(term) is INamedTypeSymbol type && Constraints.AreMet(uses, type, term) ? type : null)
        .FirstOrDefault(type => type is not null);
}
