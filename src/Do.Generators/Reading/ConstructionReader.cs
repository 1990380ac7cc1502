namespace Do.Generators;

/// <summary>Works out how to build a type, or to fill an instance of it.</summary>
internal static class ConstructionReader
{
    public static Construction? Build(Obstacles obstacles, ITypeSymbol type, Request request)
    {
        obstacles.RequireName(type);
        return obstacles.Any ? null : HiddenMembers.Reveal(obstacles, type, request, (whole, same) =>
            Constructors.Choose(obstacles, whole) is { } constructor ? Read(obstacles, whole, constructor, same) : null);
    }

    public static Construction Fill(Obstacles obstacles, ITypeSymbol type)
    {
        obstacles.RequireName(type);
        return HiddenMembers.Reveal(obstacles, type, new(), (whole, same) => Read(obstacles, whole, null, same));
    }

    /// <summary>Builds with the constructor, or without one fills an object that exists.</summary>
    public static Construction Read(Obstacles obstacles, ITypeSymbol type, IMethodSymbol? constructor, Request request)
    {
        var (project, helpers) = (obstacles.Project, new Helpers());
        var setsRequired = constructor?.GetAttributes().Any(attribute => attribute.AttributeClass?.Name == "SetsRequiredMembersAttribute") != false;
        var members = Members(obstacles, type, withRequired: !setsRequired);
        if (constructor is null && members.Select(member => member.Symbol).FirstOrDefault(IsInitOnly) is { } fixedMember)
        {
            obstacles.Add(Rules.Unsuppliable, $"'{fixedMember.Name}' is init-only, so it cannot be set on an object that exists");
        }

        // Another generator may replace the implicit constructor of a partial class. An accessor compiles even so, and leaves the analyzer to explain.
        var usesNew = constructor is not null && Constructors.CanCall(project, constructor) && !(constructor.IsImplicitlyDeclared && type.IsReferenceType && type.IsPartial());
        var targets = (constructor?.Parameters ?? []).Select(parameter => ((ISymbol)parameter, InputSlot.Parameter)).Concat(members.Select(member =>
            (member.Symbol, usesNew && member.IsInReach && (IsRequired(member.Symbol) || IsInitOnly(member.Symbol)) ? InputSlot.Initializer : InputSlot.Assignment)));
        var inputs = InputReader.Read(obstacles, targets, request);
        foreach (var (member, index) in members.Select((member, index) => (member, inputs.Count - members.Count + index)))
        {
            if (inputs[index].Slot == InputSlot.Assignment && (!member.IsInReach || IsInitOnly(member.Symbol)))
            {
                inputs[index] = inputs[index] with { Setter = helpers.Setter(member.Symbol) };
            }
        }

        if (request.Inner is { } inner && inputs.Count(input => input.Source == InputSource.Inner) != 1)
        {
            obstacles.Add(Rules.Unsuppliable, $"a decorator takes the service that it wraps, so {type.Display()} needs exactly one parameter of type {inner.Display()} without a name");
        }

        obstacles.Used.AddRange(members.Select(member => member.Symbol).Prepend(constructor).OfType<ISymbol>());
        var callee = constructor is null ? null : usesNew ? $"new {type.Code()}" : helpers.Constructor(constructor);
        return new(callee, new(inputs)) { Helpers = helpers.Declarations };
    }

    /// <summary>The members to set, those of base classes first, and whether an assignment in generated code reaches each.</summary>
    private static List<(ISymbol Symbol, bool IsInReach)> Members(Obstacles obstacles, ITypeSymbol type, bool withRequired)
    {
        var (members, nearest) = (new List<(ISymbol Symbol, bool IsInReach)>(), new Dictionary<string, ISymbol>());
        foreach (var level in type.TypeKind == TypeKind.Interface ? [type, .. type.AllInterfaces] : type.WithBases().ToList<ITypeSymbol>())
        {
            if (level.TypeKind == TypeKind.Error)
            {
                obstacles.RequireName(level);
            }

            var position = 0;
            foreach (var member in level.GetMembers().Where(member => member is IFieldSymbol or IPropertySymbol))
            {
                if (!nearest.TryGetValue(member.Name, out var visible))
                {
                    nearest[member.Name] = visible = member;
                }

                if ((!member.IsMarkedInject() && !(withRequired && IsRequired(member))) || members.Exists(other => Overrides(other.Symbol, member)))
                {
                    continue;
                }

                // An override may leave the setter to the property that it overrides.
                var settable = WithOverridden(member).FirstOrDefault(candidate => candidate is IFieldSymbol { IsReadOnly: false } or IPropertySymbol { SetMethod: not null, IsIndexer: false });
                if (settable is null || member.IsStatic || member.IsForbidden())
                {
                    obstacles.Add(Rules.Unsuppliable, $"'{member.Name}' must be an instance member that is not read-only or obsolete");
                    members.Add((member, IsInReach: true));
                    continue;
                }

                var isInReach = member.CanBeReferencedByName && Overrides(visible, member) && obstacles.Project.CanAccess((settable as IPropertySymbol)?.SetMethod ?? settable);
                members.Insert(position++, (isInReach || settable.IsSameAs(member) ? member : settable, isInReach));
            }
        }

        return members;
    }

    private static bool Overrides(ISymbol member, ISymbol other) => WithOverridden(member).Any(other.IsSameAs);

    private static IEnumerable<ISymbol> WithOverridden(ISymbol member)
    {
        for (var level = member; level is not null; level = (level as IPropertySymbol)?.OverriddenProperty)
        {
            yield return level;
        }
    }

    private static bool IsRequired(ISymbol member) => member is IFieldSymbol { IsRequired: true } or IPropertySymbol { IsRequired: true };

    private static bool IsInitOnly(ISymbol member) => member is IPropertySymbol { SetMethod.IsInitOnly: true };
}
