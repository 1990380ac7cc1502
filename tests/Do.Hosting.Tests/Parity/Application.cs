namespace Do.Hosting.Tests.Parity;

/// <summary>Registrations, each marked with the container that it moves to, and what is then asked of them.</summary>
internal sealed record Application(IReadOnlyList<Step> Steps, IReadOnlyList<Visit> Visits)
{
    public Platform Platform { get; init; }

    public bool Validates { get; init; }

    public bool DisposesAsync { get; init; }

    public override string ToString() => string.Join('\n', [
        $"On {Platform}{(Validates ? ", with Microsoft's validation" : "")}{(DisposesAsync ? ", disposed asynchronously" : "")}:",
        .. Steps.Select((step, index) => $"  {(!step.InDo ? "host " : OpensCall(index) ? "AddDo" : "  ...")} {step}"),
        .. Visits.Select((visit, index) => $"  {visit.Name(index)} asks for {string.Join(", ", visit.Asks)}")]);

    /// <summary>Whether the step is the first in its <c>AddDo</c>.</summary>
    public bool OpensCall(int index) => index == 0 || !Steps[index - 1].InDo || Steps[index].HasOwnCall;
}

internal enum Platform
{
    ServiceCollection,
    Host,
    StartedHost,
}

/// <summary>A key.</summary>
internal readonly record struct Slot(Service Service, string? Name = null)
{
    public const string OnlyName = "x";

    public override string ToString() => Name is null ? $"{Service}" : $"{Service} \"{Name}\"";
}

internal enum Arity
{
    One,
    Optional,
    All,
}

internal readonly record struct Need(Slot Key, Arity Arity = Arity.One)
{
    public override string ToString() => Arity switch
    {
        Arity.One => $"{Key}",
        Arity.Optional => $"{Key}?",
        _ => $"IEnumerable<{Key}>",
    };
}

/// <summary>A need at the top, put to the host's provider or to the scope's injector.</summary>
internal readonly record struct Ask(Need Need, bool OfInjector = false)
{
    public override string ToString() => OfInjector ? $"{Need} (of the Injector)" : $"{Need}";
}

/// <summary>Questions to the root, or to a scope that is then closed.</summary>
internal sealed record Visit(bool IsRoot, IReadOnlyList<Ask> Asks)
{
    public string Name(int index) => IsRoot ? "the root" : $"scope {index}";
}
