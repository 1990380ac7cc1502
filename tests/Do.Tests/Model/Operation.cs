using CsCheck;

namespace Do.Tests.Model;

internal enum Verb
{
    Provide,
    Decorate,
    Invoke,
    InvokeAsync,
    InvokeAll,
    Request,
    Override,
    Restore,
    Clone,
    Scope,
    Health,
    ToggleFailure,
    ShutdownOne,
    Shutdown,
    Dispose,
}

/// <summary>One step of a run. The target picks an injector or an override, modulo how many there are, and the variant picks the details.</summary>
internal sealed record Operation(Verb Verb, int Target, int Variant, int Key, Recipe Recipe)
{
    public static readonly Gen<Operation> Random = Gen.Select(
        Gen.Frequency(
            (3, Verb.Provide), (2, Verb.Decorate), (25, Verb.Invoke), (12, Verb.InvokeAsync), (3, Verb.InvokeAll), (10, Verb.Request), (8, Verb.Override),
            (9, Verb.Restore), (1, Verb.Clone), (8, Verb.Scope), (3, Verb.Health), (3, Verb.ToggleFailure), (3, Verb.ShutdownOne), (1, Verb.Shutdown), (2, Verb.Dispose)),
        Gen.Int[0, 59],
        Gen.Int[0, 419],
        Gen.Int[0, Slot.Count - 1],
        Recipe.Random,
        (verb, target, variant, key, recipe) => new Operation(verb, target, variant, key, recipe));

    /// <summary>Whether it goes through the module's view of the injector.</summary>
    public bool IsInModule => Variant % 7 == 0;

    public override string ToString() => $"{Verb} target {Target} variant {Variant} key {Key}";
}
