namespace Do.Generators;

/// <summary>One registration, decorator or override in a composition.</summary>
internal sealed class Entry(EntryKind kind, ServiceKey key, IInvocationOperation call, Context context, Func<List<Need>> readNeeds)
{
    public EntryKind Kind { get; } = kind;

    public ServiceKey Key { get; set; } = key;

    /// <summary>The kind of call that made it, if that stands for many registrations.</summary>
    public Family? Family { get; init; }

    /// <summary>The class that a family builds.</summary>
    public string? Implementation { get; init; }

    /// <summary>Whether its key is made on the spot, so that it is only ever a member of a collection.</summary>
    public bool IsUnique { get; set; }

    public IInvocationOperation Call { get; } = call;

    public Location Location => Verbs.LocationOf(Call);

    /// <summary>What stands for the module that registers it, or null outside any.</summary>
    public object? Module { get; } = context.Module;

    /// <summary>Whether every run of the composition makes the call.</summary>
    public bool IsCertain { get; set; } = context.IsCertain;

    public bool IsPrivate { get; set; }

    /// <summary>An alias is transient here, since it passes its target's lifetime on.</summary>
    public Lifetime Lifetime { get; init; }

    /// <summary>The needs whose keys are known. Only the checks read them.</summary>
    public List<Need> Needs => field ??= readNeeds();
}

internal enum EntryKind
{
    Service,
    Decorator,
    Override,
}

/// <summary>How the walk got to some code.</summary>
internal sealed record Context(bool IsCertain, object? Module);

/// <summary>What a composition does to one injector.</summary>
internal sealed class Registrations
{
    public List<Entry> Entries { get; } = [];

    /// <summary>Whether code that cannot be seen may register more.</summary>
    public bool IsOpen { get; set; }

    /// <summary>The method or variable that the injector comes from, if it is neither received nor made on the spot.</summary>
    public ISymbol? Origin { get; init; }

    /// <summary>Whether the entries may not all end up in one injector, so that nothing can be concluded from them.</summary>
    public bool IsUnreliable { get; set; }

    /// <summary>Whether the injector comes from the caller, and so may be a host's.</summary>
    public bool IsReceived { get; init; }

    /// <summary>The methods that the injector comes from or was followed into.</summary>
    public HashSet<IMethodSymbol> Methods { get; } = new(SymbolEqualityComparer.Default);
}
