namespace Do.Generators;

/// <summary>Finds the code behind an <c>IModule</c>.</summary>
internal static class ModuleReader
{
    /// <summary>The exact class of a module, if the expression tells.</summary>
    public static ITypeSymbol? ClassOf(Project project, IOperation module) => module.Bare() switch
    {
        IObjectCreationOperation creation => creation.Type,
        { Type: { IsSealed: true } type } => type,
        var other when other.Variable() is { } member && Project.IsFixed(member) => (project.InitializerOf(member)?.Bare() as IObjectCreationOperation)?.Type,
        _ => null,
    };

    /// <summary>The member that runs for one of the interface's.</summary>
    public static ISymbol? Implementation(ITypeSymbol type, string name)
    {
        var declared = type.AllInterfaces.FirstOrDefault(contract => contract.IsDo("IModule"))?.GetMembers(name).FirstOrDefault();
        var member = declared is null ? null : type.FindImplementationForInterfaceMember(declared);
        return member is { IsVirtual: true } or { IsAbstract: true } or { IsOverride: true }
            ? type.WithBases().SelectMany(level => level.GetMembers(name)).FirstOrDefault(candidate => Overrides(candidate, member)) ?? member
            : member;
    }

    public static IOperation? BodyOf(Project project, IPropertySymbol property) => property.IsAutomatic()
        ? (property.SetMethod is null ? project.InitializerOf(property) : null)
        : property.GetMethod is null ? null : project.BodyOf(property.GetMethod);

    /// <summary>The modules of a list that is simply written out, or null for any other code.</summary>
    public static List<IOperation>? Items(IOperation list) => list.Bare() switch
    {
        IMethodBodyOperation body => All(body.ChildOperations),
        IBlockOperation block => All(block.Operations),
        IReturnOperation { Kind: OperationKind.YieldReturn, ReturnedValue: { } item } => [item],
        IReturnOperation { ReturnedValue: { } value } => Items(value),
        ICollectionExpressionOperation collection => [.. collection.Elements],
        IArrayCreationOperation { Initializer: { } initializer } => [.. initializer.ElementValues],
        _ => null,
    };

    private static List<IOperation>? All(IEnumerable<IOperation> statements) =>
        statements.Select(Items).ToList() is var lists && !lists.Contains(null) ? [.. lists.SelectMany(items => items!)] : null;

    private static bool Overrides(ISymbol? candidate, ISymbol member) => candidate is not null
        && (candidate.IsSameAs(member) || Overrides((candidate as IMethodSymbol)?.OverriddenMethod ?? (ISymbol?)(candidate as IPropertySymbol)?.OverriddenProperty, member));
}
