namespace Do.Hosting.Tests.Parity;

/// <summary>One call on the service collection, or its match inside an <c>AddDo</c>.</summary>
internal sealed record Step(int Id, Verb Verb, Slot Key, Lifetime Lifetime, Recipe Recipe)
{
    public bool InDo { get; init; }

    /// <summary>In Do it has a <c>Unique()</c> key. To Microsoft's container it is one more unnamed registration.</summary>
    public bool IsUnique { get; init; }

    public bool HasOwnCall { get; init; }

    public string Label => Recipe.Site is { } site ? Names.Of(site.Class) : $"{(Recipe.IsDisposable ? "Closing" : "Plain")}{Id}";

    /// <summary>Whether it changes the key's present registration, whose lifetime it keeps.</summary>
    public bool IsChange => Verb is Verb.Decorate or Verb.DecorateInline or Verb.Override;

    public Part Make(params object?[] uses) => Part.Make(Label, Recipe.IsDisposable, uses);

    public override string ToString()
    {
        var made = Recipe.Style is Style.Forward or Style.Alias ? $"to {Recipe.Needs[0]}" : $"{Label}({string.Join(", ", Recipe.Needs)})";
        return Verb == Verb.RemoveAll ? $"{Verb} {Key}" : $"{Verb} {(IsChange ? "" : $"{Lifetime} ")}{Key}{(IsUnique ? " Unique()" : "")} = {Recipe.Style} {made}";
    }
}

internal enum Verb
{
    Add,

    /// <summary>In Do, <c>if (!Has)</c>.</summary>
    TryAdd,

    /// <summary>Microsoft's: removes the key's first registration, and adds one at the end.</summary>
    Replace,
    RemoveAll,
    RemoveAllAndAdd,

    /// <summary>In the host, moves the key's last registration to a hidden key, as Scrutor does, and puts a wrapper in its place.</summary>
    Decorate,

    /// <summary>The host's wrapper calls the old descriptor's factory itself, as hand-written decorators do.</summary>
    DecorateInline,

    /// <summary>In the host, puts a new descriptor in the place of the key's last.</summary>
    Override,
}

/// <summary>How an instance comes about.</summary>
internal sealed record Recipe(Style Style, Need[] Needs, bool IsDisposable = false, Site? Site = null);

internal enum Style
{
    /// <summary>A class that the generator wires, and that Microsoft's container builds by type.</summary>
    Wired,

    /// <summary>A lambda whose dependencies the generator reads.</summary>
    Lambda,
    Opaque,
    Value,

    /// <summary>A provider that returns another key's instance.</summary>
    Forward,
    Alias,
}
