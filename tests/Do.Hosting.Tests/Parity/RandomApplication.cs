namespace Do.Hosting.Tests.Parity;

/// <summary>Grows an application from a seed. Steps go in at any place, so a service may come before what it needs.</summary>
internal sealed class RandomApplication(int seed)
{
    private static readonly Slot[] _keys = [.. Service.All.SelectMany(service => new Slot[] { new(service), new(service, Slot.OnlyName) })];

    private static readonly Verb[] _hostVerbs =
        [Verb.TryAdd, Verb.Replace, Verb.RemoveAll, Verb.RemoveAllAndAdd, Verb.Decorate, Verb.DecorateInline, Verb.Override];

    private static readonly Verb[] _doVerbs = [Verb.TryAdd, Verb.Decorate, Verb.Decorate, Verb.Override];

    private static readonly Style[] _styles =
        [Style.Wired, Style.Wired, Style.Wired, Style.Wired, Style.Lambda, Style.Lambda, Style.Opaque, Style.Opaque, Style.Value, Style.Forward, Style.Alias, Style.Alias];

    private readonly Random _random = new(seed);

    public Application Create()
    {
        // These vary, so that some applications are nearly all Do's, or are never changed, and go deep without a crossing.
        var (size, inDo, changes) = (_random.Next(2, 17), Pick([0.3, 0.6, 0.9]), Pick([0, 0.2, 0.4]));
        List<Step> steps = [];
        for (var attempt = 0; attempt < 8 * size && steps.Count < size; attempt++)
        {
            var place = Chance(0.5) ? steps.Count : _random.Next(steps.Count + 1);
            steps.Insert(place, NextStep(steps.Count + 1, Chance(inDo), Chance(changes)));
            if (Rules.For(steps) is null)
            {
                steps.RemoveAt(place);
            }
        }

        // The same questions go to a cold scope and to warm ones, with others in between.
        var rules = Rules.For(steps)!;
        var repeated = NextVisit(rules, isRoot: false);
        Visit[] visits = [NextVisit(rules, isRoot: Chance(0.7)), repeated, NextVisit(rules, isRoot: Chance(0.3)), repeated, repeated];
        return new(steps, visits[_random.Next(2)..])
        {
            Platform = Pick(Enum.GetValues<Platform>()[(Rules.NeedsBuilder(steps) ? 1 : 0)..]),
            Validates = Chance(0.5) && rules.CanValidate,
            DisposesAsync = Chance(0.5),
        };
    }

    private Step NextStep(int id, bool inDo, bool changes)
    {
        var verb = changes ? Pick(inDo ? _doVerbs : _hostVerbs) : Verb.Add;
        var key = NextKey(_keys);
        var before = _keys[..Array.IndexOf(_keys, key)];
        var style = verb switch
        {
            Verb.Decorate => Pick([Style.Lambda, Style.Opaque]),
            Verb.DecorateInline or Verb.Override => Style.Opaque,
            _ => Pick(_styles),
        };
        var recipe = style switch
        {
            Style.Lambda when verb == Verb.Decorate => new(style, LambdaSites.DecoratorNeeds(key.Service), Chance(0.5)),
            Style.Wired or Style.Lambda => Pick(Array.FindAll(style == Style.Wired ? WiredSites.All : LambdaSites.All, known => known.Site!.Service == key.Service)),
            Style.Value => new(style, [], Chance(0.6)),
            Style.Forward or Style.Alias when before.Length > 0 => new(style, [new(NextKey(before))]),
            _ => new Recipe(Style.Opaque, [.. Enumerable.Range(0, before.Length == 0 ? 0 : _random.Next(4)).Select(_ => NextNeed(before))], Chance(0.6)),
        };
        return new(id, verb, key, style == Style.Value ? Lifetime.Singleton : Pick(Enum.GetValues<Lifetime>()), recipe)
        {
            InDo = inDo,
            IsUnique = inDo && verb == Verb.Add && key.Name is null && Chance(0.3),
            HasOwnCall = Chance(0.3),
        };
    }

    private Visit NextVisit(Rules rules, bool isRoot) => new(
        isRoot,
        [.. Enumerable.Range(0, _random.Next(2, 9)).Select(_ => new Ask(NextNeed(_keys), Chance(0.25))).Where(ask => rules.Allow(ask, isRoot))]);

    private Need NextNeed(Slot[] keys) => new(NextKey(keys), Pick([Arity.One, Arity.One, Arity.One, Arity.Optional, Arity.All, Arity.All]));

    private Slot NextKey(Slot[] keys) => Pick(keys) is var key && Chance(0.5) ? key with { Name = null } : key;

    private T Pick<T>(T[] choices) => choices[_random.Next(choices.Length)];

    private bool Chance(double probability) => _random.NextDouble() < probability;
}
