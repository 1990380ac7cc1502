using CsCheck;

namespace Do.Tests.Model;

internal enum Kind
{
    Provider,
    Value,
    Alias,
    Placeholder,
    Decorator,
}

/// <summary>How a provider is written, which decides the path that it takes.</summary>
internal enum Style
{
    Opaque,
    Declared,
    Wired,
}

internal enum UseKind
{
    Required,
    Optional,
    Members,
}

internal readonly record struct Use(UseKind Kind, int Key)
{
    public override string ToString() => Kind switch { UseKind.Required => $"{Key}", UseKind.Optional => $"{Key}?", _ => "all" };
}

/// <summary>A random registration. Until it is placed at a key, its uses are offsets from that key.</summary>
internal sealed record Recipe(Kind Kind, Lifetime Lifetime, Use[] Uses, Style Style, bool IsAsync, bool HasHooks, bool HookThrows, bool IsKnownNew)
{
    // Most uses point downwards, so that most graphs can be built.
    private static readonly Gen<Use> _use = Gen.Select(
        Gen.Frequency((12, UseKind.Required), (2, UseKind.Optional), (1, UseKind.Members)),
        Gen.Frequency((40, Gen.Int[-4, -1]), (1, Gen.Int[0, 3])),
        (kind, offset) => new Use(kind, offset));

    public static Gen<Recipe> Random { get; } = Gen.Select(
        Gen.Frequency((20, Kind.Provider), (1, Kind.Value), (3, Kind.Alias), (1, Kind.Placeholder)),
        Gen.Frequency((3, Lifetime.Singleton), (4, Lifetime.Scoped), (4, Lifetime.Transient)),
        _use.Array[0, 3],
        Gen.Enum<Style>(),
        Gen.Int[0, 4],
        Gen.Int[0, 11],
        Gen.Bool,
        (kind, lifetime, uses, style, isAsync, hooks, isNew) => new Recipe(kind, lifetime, uses, style, isAsync == 0, hooks < 7, hooks == 0, isNew));

    public int Key { get; init; }

    /// <summary>Whether its provider is a module's code, and so sees that module's private services.</summary>
    public bool IsInModule { get; init; }

    /// <summary>The recipe for one key. An alias whose target would not fit its type becomes a provider.</summary>
    public Recipe At(int key, Kind kind, Lifetime lifetime, Asyncs asyncs, Style? style)
    {
        Use[] uses =
        [
            .. Uses.Select(use => new Use(use.Kind == UseKind.Members && Slot.IsMember(key) ? UseKind.Required : use.Kind, key + use.Key))
                .Where(use => use.Key is >= 0 and < Slot.Count),
        ];
        kind = kind == Kind.Alias && (uses.Length == 0 || (Slot.IsMember(key) && !Slot.IsMember(uses[0].Key))) ? Kind.Provider : kind;
        return this with
        {
            Key = key,
            Kind = kind,
            Style = style ?? Style,
            Lifetime = lifetime,
            IsAsync = IsAsync && kind == Kind.Provider && asyncs >= (lifetime == Lifetime.Singleton ? Asyncs.Singletons : Asyncs.Any),
            Uses = kind switch { Kind.Alias => [new(UseKind.Required, uses[0].Key)], Kind.Value or Kind.Placeholder => [], _ => uses },
        };
    }

    public override string ToString() =>
        $"{Key}: {Kind} {Lifetime} {Style}{(IsAsync ? " async" : "")}{(HasHooks ? " hooks" : "")}{(IsKnownNew ? " new" : "")}{(IsInModule ? " module" : "")} [{string.Join(' ', Uses)}]";
}
