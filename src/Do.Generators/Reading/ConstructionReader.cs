namespace Do.Generators;

/// <summary>Works out how to build a type, or to fill an instance of it.</summary>
internal static class ConstructionReader
{
    public static Construction? Build(Obstacles obstacles, ITypeSymbol type, IReadOnlyList<RuntimeArgument> arguments)
    {
        obstacles.RequireName(type);
        if (obstacles.Any || ChooseConstructor(obstacles, type) is not { } constructor)
        {
            return null;
        }

        var setsRequired = constructor.GetAttributes().Any(attribute => attribute.AttributeClass?.Name == "SetsRequiredMembersAttribute");
        var members = Members(obstacles, type, withRequired: !setsRequired)
            .Select(member => (member, IsRequired(member) || IsInitOnly(member) ? InputSlot.Initializer : InputSlot.Assignment));
        var targets = constructor.Parameters.Select(parameter => ((ISymbol)parameter, InputSlot.Parameter)).Concat(members);
        return new($"new {type.Code()}", new(InputReader.Read(obstacles, targets, arguments)));
    }

    public static Construction Fill(Obstacles obstacles, ITypeSymbol type)
    {
        obstacles.RequireName(type);
        var members = Members(obstacles, type, withRequired: false);
        if (members.Find(IsInitOnly) is { } fixedMember)
        {
            obstacles.Add(Rules.Unsuppliable, $"'{fixedMember.Name}' is init-only, so it cannot be set on an object that exists");
        }

        return new(null, new(InputReader.Read(obstacles, members.Select(member => (member, InputSlot.Assignment)), [])));
    }

    public static IMethodSymbol? ChooseConstructor(Obstacles obstacles, ITypeSymbol type)
    {
        if (type is not INamedTypeSymbol { TypeKind: TypeKind.Class or TypeKind.Struct, IsAbstract: false, IsStatic: false } named || type.IsNullable() && type.IsValueType)
        {
            var what = type.TypeKind == TypeKind.Interface ? "an interface" : type.IsAbstract ? "abstract" : "not a class or struct with a constructor";
            obstacles.Add(Rules.Abstract, $"{type.Display()} is {what}, so name a class that can be built");
            return null;
        }

        // Every struct has a parameterless constructor, which nobody means if there is another.
        var declared = named.InstanceConstructors.Where(c => !(c.IsImplicitlyDeclared && named.IsValueType && named.InstanceConstructors.Length > 1)).ToList();
        var marked = declared.FindAll(Symbols.IsMarkedInject);
        var candidates = (marked.Count > 0 ? marked : declared).FindAll(constructor => CanCall(obstacles.Project, constructor));
        if (candidates.Count == 0)
        {
            obstacles.Add(Rules.Inaccessible, marked.Count > 0
                ? $"the constructor of {type.Display()} that is marked [Inject] is not public or internal"
                : $"{type.Display()} has no public or internal constructor");
        }
        else if (candidates.Count > 1)
        {
            obstacles.Add(Rules.Ambiguous, marked.Count > 0
                ? $"{type.Display()} has {candidates.Count} constructors marked [Inject], so keep the attribute on one"
                : $"{type.Display()} has {candidates.Count} constructors, so mark one with [Inject]");
        }

        return candidates.Count == 1 ? candidates[0] : null;
    }

    /// <summary>The members to set, those of base classes first.</summary>
    public static List<ISymbol> Members(Obstacles obstacles, ITypeSymbol type, bool withRequired)
    {
        var (members, nearest) = (new List<ISymbol>(), new Dictionary<string, ISymbol>());
        foreach (var level in type.TypeKind == TypeKind.Interface ? [type, .. type.AllInterfaces] : type.WithBases().ToList<ITypeSymbol>())
        {
            var position = 0;
            foreach (var member in level.GetMembers().Where(member => member is IFieldSymbol or IPropertySymbol))
            {
                if (!nearest.TryGetValue(member.Name, out var visible))
                {
                    nearest[member.Name] = visible = member;
                }

                if (!member.IsMarkedInject() && !(withRequired && IsRequired(member)))
                {
                    continue;
                }

                if (!CanSet(obstacles.Project, member) || !(visible.IsOverride || visible.IsSameAs(member)))
                {
                    obstacles.Add(Rules.Unsuppliable, $"'{member.Name}' must be an instance member with a public or internal setter, and not hidden by another");
                }
                else if (!members.Exists(other => other.Name == member.Name))
                {
                    members.Insert(position++, member);
                }
            }
        }

        return members;
    }

    // The compiler marks the constructors of a type with required members as obsolete, to keep older compilers off them.
    private static bool CanCall(Project project, IMethodSymbol constructor) => project.CanAccess(constructor)
        || (project.Compilation.IsSymbolAccessibleWithin(constructor, project.Compilation.Assembly)
            && constructor.GetAttributes().Any(attribute => attribute.AttributeClass?.Name == "CompilerFeatureRequiredAttribute"));

    private static bool CanSet(Project project, ISymbol member) => member is { IsStatic: false, CanBeReferencedByName: true } && project.CanAccess(member)
        && (member is IFieldSymbol { IsReadOnly: false } || (member is IPropertySymbol { SetMethod: { } setter } && project.CanAccess(setter)));

    private static bool IsRequired(ISymbol member) => member is IFieldSymbol { IsRequired: true } or IPropertySymbol { IsRequired: true };

    private static bool IsInitOnly(ISymbol member) => member is IPropertySymbol { SetMethod.IsInitOnly: true };
}
