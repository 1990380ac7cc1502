namespace Do.Generators;

/// <summary>
/// Finds the closed types of open generics. It first goes back from each service to the generic types and methods that
/// have it with their own type parameters, and then forward from every closed mention of any of those.
/// </summary>
internal sealed class Closer(Uses uses, List<OpenGeneric> opens, CancellationToken token)
{
    // No program means a type that is this much larger than the one that it wrote, or this many types.
    private const int MostGrowth = 64;
    private const int MostTypes = 200_000;

    private readonly Closings _closings = new(opens);
    private readonly ILookup<string, OpenGeneric> _byService = opens.GroupBy(open => open.Identity, (_, same) => same.First()).ToLookup(open => open.Service.FullName());
    private readonly List<Mention> _closed = [];
    private readonly List<Mention> _open = [];
    private readonly List<Implementer> _implementers = [];

    // Whether each type that was reached is asked for, and not only implemented.
    private readonly Dictionary<Term, bool> _reached = [];

    public Closings Run()
    {
        Reach(_byService.Select(service => service.Key), Gather);
        var (inside, implementers) = (_open.ToLookup(mention => mention.Owner!), _implementers.ToLookup(implementer => implementer.Pattern.Name));
        foreach (var mention in _closed)
        {
            Spread(mention, inside, implementers);
        }

        foreach (var open in opens.Where(open => !open.IsDecorator))
        {
            _closings[open].ClosedAtRunTimeBy = RunTimeCloserOf(open.Service.FullName());
        }

        return _closings;
    }

    private static List<string> Reach(IEnumerable<string> start, Func<string, IEnumerable<string>> next)
    {
        var reached = start.ToList();
        var seen = new HashSet<string>(reached);
        for (var index = 0; index < reached.Count; index++)
        {
            reached.AddRange(next(reached[index]).Where(seen.Add));
        }

        return reached;
    }

    /// <summary>Notes the mentions of one generic, and returns the generics that lead to it.</summary>
    private IEnumerable<string> Gather(string name)
    {
        token.ThrowIfCancellationRequested();
        var type = name.Contains("``") ? null : uses.Terms.Definition(name);
        _closings.Code.AddRange(type is null ? [] : uses.Around(type.ContainingAssembly).Except(_closings.Code).ToList());

        var mentions = _closings.Code.SelectMany(code => code.Mentions(name)).Where(mention => !mention.Term.Parts().Contains(Term.Unusable)).ToList();
        var open = mentions.FindAll(mention => mention is { Term.IsOpen: true, Owner: not null });
        var implementers = ImplementersOf(type, name).ToList();
        _closed.AddRange(mentions.Where(mention => !mention.Term.IsOpen));
        _open.AddRange(open);
        _implementers.AddRange(implementers);
        return open.Select(mention => mention.Owner!).Concat(implementers.Select(implementer => implementer.Pattern.Name));
    }

    // The host may have a generic class for its interface, so a use of the interface may build the class.
    private IEnumerable<Implementer> ImplementersOf(INamedTypeSymbol? type, string name) => type is not null && type.IsConcrete()
        ? from supertype in type.Supertypes().Skip(1)
          let pattern = Terms.Of(supertype)
          where pattern.IsOpen && !pattern.Name.StartsWith("System.", StringComparison.Ordinal) && _byService[pattern.Name].All(open => open.IsDecorator)
          select new Implementer(pattern, name, type.AllTypeArguments().Length)
        : [];

    // Depth first, so that a generic which grows in several ways reaches the limit before it has branched.
    private void Spread(Mention cause, ILookup<string, Mention> inside, ILookup<string, Implementer> implementers)
    {
        var pending = new Stack<Step>([new(cause.Term, cause.Kind != MentionKind.Implemented, null)]);
        while (pending.Count > 0)
        {
            token.ThrowIfCancellationRequested();
            var step = pending.Pop();
            var term = step.Term;
            if ((_reached.TryGetValue(term, out var isAsked) && (isAsked || !step.IsAsked)) || term.Parts().Contains(Term.Unusable))
            {
                continue;
            }

            if (term.Size > cause.Term.Size + MostGrowth || _reached.Count > MostTypes)
            {
                GiveUp(step);
                return;
            }

            // A type may well mention a larger one of its own kind, as a query does its batches. Only what is needed goes round again.
            _reached[term] = step.IsAsked;
            var hasGrown = step.Path().Any(earlier => earlier.Name == term.Name && earlier.Size < term.Size);
            foreach (var mention in inside[term.Name].Where(mention => !hasGrown || mention.Kind == MentionKind.Needed))
            {
                // A type that mentions itself, or a decorator that takes what it wraps, is no new request.
                if (mention.Term.Inside(term) is var next && !step.Path().Contains(next))
                {
                    pending.Push(new(next, mention.Kind != MentionKind.Implemented, step));
                }
            }

            var built = implementers[term.Name].Where(_ => step.IsAsked && !hasGrown).Select(implementer => implementer.Pattern.Solve(term, implementer.Name, implementer.Arity))
                .Concat(_byService[term.Name].Where(open => step.IsAsked || open.IsDecorator).Select(open => Close(open, term, cause)));
            foreach (var implementation in built.OfType<Term>())
            {
                pending.Push(new(implementation, IsAsked: false, step));
            }
        }
    }

    private Term? Close(OpenGeneric open, Term service, Mention cause)
    {
        var closed = _closings[open].Closed;
        if (!closed.TryGetValue(service, out var closing))
        {
            closed[service] = closing = new(service, uses.Terms.SymbolOf(service), open.Close(service, uses), cause);
        }

        return closing.Implementation is { } implementation ? Terms.Of(implementation) : null;
    }

    private void GiveUp(Step step)
    {
        var path = step.Path().Reverse().ToList();
        var culprits = opens.FindAll(open => path.Skip(path.Count / 2).Any(term => term.Name == open.Implementation.FullName()));
        var shown = path.Where(term => term.Name == path[^1].Name).Take(3).Select(term => uses.Terms.SymbolOf(term)?.Display() ?? Term.Identifier(term.Name));
        foreach (var open in culprits.Count > 0 ? culprits : opens.FindAll(open => Feeders(open.Service.FullName(), _ => true).Contains(path[^1].Name)))
        {
            _closings[open].Endless ??= $"{string.Join(" -> ", shown)}, and so on";
        }
    }

    // A class that the code closes itself is taken to be registered in those forms, and not to be left open with the host.
    private string? RunTimeCloserOf(string service) => Feeders(service, implementer => !_closed.Exists(mention => mention.Term.Name == implementer.Name))
        .Select(name => _closings.Code.Find(code => code.ClosesAtRunTime(name))?.Assembly)
        .FirstOrDefault(assembly => assembly is not null);

    /// <summary>The service, and the generics whose type arguments end up in it.</summary>
    private List<string> Feeders(string service, Func<Implementer, bool> counts)
    {
        var owners = _open.Where(mention => mention.Kind != MentionKind.Implemented).ToLookup(mention => mention.Term.Name, mention => mention.Owner!);
        return Reach([service], name => owners[name]
            .Concat(_implementers.Where(implementer => implementer.Name == name && counts(implementer)).Select(implementer => implementer.Pattern.Name))
            .Concat(opens.Where(open => !open.IsDecorator && open.Implementation.FullName() == name).Select(open => open.Service.FullName())));
    }

    /// <summary>A generic class, and one of its supertypes.</summary>
    private sealed record Implementer(Term Pattern, string Name, int Arity);

    private sealed record Step(Term Term, bool IsAsked, Step? Previous)
    {
        public IEnumerable<Term> Path()
        {
            for (var step = this; step is not null; step = step.Previous)
            {
                yield return step.Term;
            }
        }
    }
}
