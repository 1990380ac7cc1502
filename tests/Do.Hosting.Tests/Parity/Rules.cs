namespace Do.Hosting.Tests.Parity;

/// <summary>
/// Says which applications are fair to compare: those that work in Microsoft's container, and touch nothing in which Do is meant to
/// differ. It predicts no result. Those come from running Microsoft's container.
/// </summary>
internal sealed class Rules
{
    private readonly List<Entry> _entries = [];
    private readonly HashSet<Slot> _providedInDo = [];
    private readonly List<Step> _decorated = [];

    /// <summary>
    /// Microsoft's scope validation files every ready-made instance under its type's unnamed key, and so refuses it to the root if that key
    /// is scoped. It does so without Do too. It also checks what Do has decorated, even after the decorator is gone.
    /// </summary>
    public bool CanValidate => _decorated.TrueForAll(step => _entries.Exists(entry => entry.Steps.Contains(step)))
        && !_entries.Exists(entry => entry.Steps[0].Recipe.Style == Style.Value && Reached(new(entry.Key with { Name = null })).Any(NeedsScope));

    /// <summary>Whether the host changes the target of an alias after its <c>AddDo</c>. Only a builder lets Do see that in time.</summary>
    public static bool NeedsBuilder(IReadOnlyList<Step> steps) =>
        steps.SkipWhile(step => step is not { InDo: true, Recipe.Style: Style.Alias })
            .Any(step => !step.InDo && steps.Any(alias => alias is { InDo: true, Recipe.Style: Style.Alias } && alias.Recipe.Needs[0].Key == step.Key));

    /// <summary>Null if the steps are not fair.</summary>
    public static Rules? For(IReadOnlyList<Step> steps)
    {
        var rules = new Rules();
        return steps.All(rules.Apply) && rules._entries.TrueForAll(rules.IsSound) ? rules : null;
    }

    public static bool Allow(Application application) => For(application.Steps) is { } rules
        && (rules.CanValidate || !application.Validates)
        && (application.Platform != Platform.ServiceCollection || !NeedsBuilder(application.Steps))
        && application.Visits.All(visit => visit.Asks.All(ask => rules.Allow(ask, visit.IsRoot)));

    // A transient from the root's injector is the caller's to dispose, which has no match in Microsoft's container.
    public bool Allow(Ask ask, bool isRoot) => IsAnswered(ask.Need) && !(isRoot && (ask.OfInjector || Reached(ask.Need).Any(NeedsScope)));

    private bool Apply(Step step)
    {
        var last = Last(step.Key);
        if (last is { Steps: [{ IsUnique: true }, ..] } && (step.IsChange || step.Verb == Verb.TryAdd))
        {
            return false;
        }

        if (step.IsChange)
        {
            if (last is not { HasKnownLifetime: true })
            {
                return false;
            }

            // A key that Do has decorated or overridden is Do's, and cannot be provided again.
            _ = step.InDo && _providedInDo.Add(step.Key);
            _decorated.AddRange(step is { InDo: true, Verb: Verb.Decorate } ? [step] : []);
            _entries[_entries.IndexOf(last)] = last with { Steps = step.Verb == Verb.Override ? [step] : [.. last.Steps, step] };
            return true;
        }

        if (step.Verb == Verb.TryAdd && last is not null)
        {
            return true;
        }

        var first = _entries.Find(entry => entry.Key == step.Key);
        _entries.RemoveAll(entry => step.Verb == Verb.Replace ? ReferenceEquals(entry, first) : step.Verb is Verb.RemoveAll or Verb.RemoveAllAndAdd && entry.Key == step.Key);
        if (step.Verb != Verb.RemoveAll)
        {
            // An alias takes its target's lifetime, so nothing can copy that from it while the target is still to come.
            var isKnown = step.Recipe.Style != Style.Alias || (Last(step.Recipe.Needs[0].Key) is { HasKnownLifetime: true } target && target.Lifetime == step.Lifetime);
            _entries.Add(new(step.Key, step.Lifetime, [step], isKnown));
        }

        // Do refuses a key twice.
        return !step.InDo || step.IsUnique || _providedInDo.Add(step.Key);
    }

    private bool IsSound(Entry entry) =>
        entry.Needs.All(IsAnswered)
        && (entry.Lifetime != Lifetime.Singleton || !entry.Needs.SelectMany(Reached).Any(NeedsScope))
        && entry.Steps[0] switch
        {
            { Recipe: { Style: Style.Alias, Needs: [var target] } } => Last(target.Key)!.Lifetime == entry.Lifetime,

            // Microsoft's container would dispose the singleton with each scope.
            { Recipe: { Style: Style.Forward, Needs: [var target] } } => Last(target.Key)!.Lifetime != Lifetime.Singleton || entry.Lifetime == Lifetime.Singleton,

            // Do's named members are part of a wired collection, and keyed services are not part of Microsoft's.
            { InDo: true, Recipe.Style: Style.Wired } => !entry.Steps[0].Recipe.Needs.Any(need =>
                need.Arity == Arity.All && _providedInDo.Contains(need.Key with { Name = Slot.OnlyName })),
            _ => true,
        };

    // A Unique() member that comes last is Microsoft's single answer, and is never Do's.
    private bool IsAnswered(Need need) => need.Arity == Arity.All || (Last(need.Key) is { } last ? !last.Steps[0].IsUnique : need.Arity == Arity.Optional);

    private bool NeedsScope(Entry entry) => entry.Lifetime == Lifetime.Scoped || entry.Needs.SelectMany(Reached).Any(NeedsScope);

    private IEnumerable<Entry> Reached(Need need) => _entries.Where(entry => entry.Key == need.Key).TakeLast(need.Arity == Arity.All ? int.MaxValue : 1);

    private Entry? Last(Slot key) => _entries.FindLast(entry => entry.Key == key);

    /// <summary>A descriptor in the collection: the step that makes the instance, and then those that wrap it.</summary>
    private sealed record Entry(Slot Key, Lifetime Lifetime, Step[] Steps, bool HasKnownLifetime)
    {
        public IEnumerable<Need> Needs => Steps.SelectMany(step => step.Recipe.Needs);
    }
}
