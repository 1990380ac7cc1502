namespace Do.Generators;

/// <summary>Makes a registration or decorator of each closed type of an open generic, and warns of those that it cannot.</summary>
internal static class OpenReader
{
    public static FamilySite? Read(Obstacles obstacles, FamilySite site, OpenGeneric open, CancellationToken token)
    {
        var (service, implementation) = (Unbound(open.Service), Unbound(open.Implementation));
        if (!open.Implementation.IsConcrete() || open.Patterns.Count == 0)
        {
            obstacles.Add(Rules.Types, !open.Implementation.IsConcrete() ? $"{implementation} is abstract or an interface, so name a class that can be built"
                : open.Implementation.Supertypes().Any(type => type.OriginalDefinition.IsSameAs(open.Service)) ? $"{implementation} has a type parameter that {service} does not tell"
                : $"{implementation} is no {service}");
            return null;
        }

        var result = obstacles.Project.Survey.Closings(token)[open];
        if (result.Endless is { } path)
        {
            obstacles.Add(Rules.Endless, path);
            return null;
        }

        var closer = result.ClosedAtRunTimeBy ?? (Uses.IsFramework(open.Service.ContainingAssembly) && open.Service.FullName().StartsWith("Microsoft.", StringComparison.Ordinal) ? "The framework" : null);
        if (open.IsDecorator ? result.Closed.Count == 0 : closer is not null || result.Closed.Count == 0)
        {
            var toHost = $"services.Add{site.Lifetime}(typeof({service}), typeof({implementation}))";
            obstacles.Warnings.Add((Rules.ClosedAtRunTime, open.IsDecorator ? $"This project and its references have no closed type of {service} to decorate. Make the call in a project that has them."
                : closer is not null ? $"{closer} closes {service} at run time, over types that the generator cannot see. Leave this one with the host: {toHost}."
                : $"This project and its references have no use of {service}, so nothing is registered. If a library closes it at run time, leave it with the host: {toHost}. "
                    + "If another project uses it, make the call there."));
        }

        var members = new List<Member>();
        foreach (var closing in result.InOrder.Where(closing => closing.Service is null || closing.Implementation is not null))
        {
            if (closing.Service is { } closed && obstacles.Project.CanName(closed))
            {
                members.AddRange(FamilyReader.MemberOf(obstacles, closed, closing.Implementation!, open.IsDecorator) is { } member ? [member] : []);
            }
            else if (!obstacles.Project.Survey.Ask(uses => IsDoneByHand(uses, open, closing.Term, token)))
            {
                obstacles.Warnings.Add((Rules.NotClosed,
                    $"{closing.Service?.Display() ?? closing.Term.Text} is used in {closing.Cause.Assembly}, but generated code cannot refer to it, so it is left out. "
                    + $"Make its type arguments accessible to this project, or call {open.Verb} for it with a lambda where they are."));
            }
        }

        return site with
        {
            Family = Family.Open,
            Members = new(members),
            Open = new(open.Service.FullName(), open.Implementation.FullName(), new(result.InOrder.Select(closing => closing.Term.Text))),
        };
    }

    /// <summary>Whether some code that was searched registers or decorates the closed type itself.</summary>
    public static bool IsDoneByHand(Uses uses, OpenGeneric open, Term service, CancellationToken token) =>
        uses.Survey.Closings(token).Code.Exists(code => uses.Subjects(code, open.IsDecorator).Contains(service));

    public static string Unbound(INamedTypeSymbol definition) => definition.ConstructUnboundGenericType().Display();
}
