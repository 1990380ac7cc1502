namespace Do.Hosting.Tests.Parity;

/// <summary>Makes a step's call on an injector.</summary>
internal static class DoCalls
{
    public static void Apply(Injector injector, Step step)
    {
        var service = step.Key.Service;
        switch (step)
        {
            case { Verb: Verb.TryAdd } when service.Has(injector, step.Key.Name):
                break;
            case { Verb: Verb.Decorate, Recipe.Style: Style.Lambda }:
                LambdaSites.Decorate(injector, step);
                break;
            case { Verb: Verb.Decorate }:
                service.Decorate(injector, step, (i, inner) => step.Make([inner, .. Needs(i, step)]));
                break;
            case { Verb: Verb.Override }:
                service.Override(injector, step, i => step.Make([.. Needs(i, step)]));
                break;
            case { Recipe.Site: { } site }:
                site.Register(injector, step);
                break;
            case { Recipe.Style: Style.Value }:
                service.ProvideValue(injector, step, Runner.ValueOf(step));
                break;
            case { Recipe.Style: Style.Alias }:
                service.Alias(injector, step, step.Recipe.Needs[0].Key);
                break;
            case { Recipe.Style: Style.Forward }:
                service.Provide(injector, step, i => Get(i, step.Recipe.Needs[0])!);
                break;
            default:
                service.Provide(injector, step, i => step.Make([.. Needs(i, step)]));
                break;
        }
    }

    public static object? Get(Injector injector, Need need) => need.Key.Service.Invoke(injector, need);

    private static IEnumerable<object?> Needs(Injector injector, Step step) => step.Recipe.Needs.Select(need => Get(injector, need));
}
