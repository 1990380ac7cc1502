namespace Do.Generators;

/// <summary>
/// A type, or a generic method with its type arguments, by metadata name. Source code, other compilations and compiled
/// libraries all reduce to it, so one search serves them all.
/// </summary>
internal sealed class Term : IEquatable<Term>
{
    /// <summary>Stands for what no service can be made of, such as a pointer or a type that does not compile.</summary>
    public static readonly Term Unusable = new("?", []);

    private readonly int _ordinal = -1;

    public Term(string name, ImmutableArray<Term> arguments)
    {
        (Name, Arguments) = (name, arguments);
        Text = arguments.IsEmpty ? name : $"{name}<{string.Join(",", arguments.Select(argument => argument.Text))}>";
        Size = 1 + arguments.Sum(argument => argument.Size);
        IsOpen = arguments.Any(argument => argument.IsOpen);
        HasMethodParameter = arguments.Any(argument => argument.HasMethodParameter);
    }

    private Term(int ordinal, bool ofMethod)
        : this($"{(ofMethod ? "!!" : "!")}{ordinal}", []) => (_ordinal, IsOpen, HasMethodParameter) = (ordinal, true, ofMethod);

    public string Name { get; }

    /// <summary>Those of a nested type begin with the outer type's. Those of a method begin with its type.</summary>
    public ImmutableArray<Term> Arguments { get; }

    public string Text { get; }

    /// <summary>How many types it is made of.</summary>
    public int Size { get; }

    public bool IsOpen { get; }

    public bool HasMethodParameter { get; }

    public static Term Parameter(int ordinal, bool ofMethod) => new(ordinal, ofMethod);

    public static Term Array(Term element, int rank) => new($"[{new string(',', rank - 1)}]", [element]);

    /// <summary>Methods go by name and arity alone, so that a call through an interface reaches its implementations.</summary>
    public static string MethodName(string name, int arity) => $"{name.Substring(name.LastIndexOf('.') + 1)}``{arity}";

    /// <summary>The identifier that source code has for a name.</summary>
    public static string Identifier(string name) => name.Substring(name.LastIndexOfAny(['.', '+']) + 1).Split('`')[0];

    public IEnumerable<Term> Parts() => Arguments.SelectMany(argument => argument.Parts()).Prepend(this);

    /// <summary>What this becomes inside a closed type or method.</summary>
    public Term Inside(Term owner)
    {
        if (_ordinal < 0)
        {
            return IsOpen ? new(Name, [.. Arguments.Select(argument => argument.Inside(owner))]) : this;
        }

        var isMethod = owner.Name.Contains("``");
        var argument = HasMethodParameter
            ? (isMethod ? owner.Arguments.ElementAtOrDefault(_ordinal + 1) : null)
            : (isMethod ? owner.Arguments[0] : owner).Arguments.ElementAtOrDefault(_ordinal);
        return argument ?? Unusable;
    }

    /// <summary>The generic type, closed so that this term, one of its supertypes, becomes the given one. Null if it cannot be.</summary>
    public Term? Solve(Term closed, string generic, int arity)
    {
        var bound = new Term?[arity];
        return Match(closed, bound) && !bound.Contains(null) ? new(generic, [.. bound!]) : null;
    }

    public bool Equals(Term? other) => Text == other?.Text;

    public override bool Equals(object? obj) => Equals(obj as Term);

    public override int GetHashCode() => Text.GetHashCode();

    private bool Match(Term closed, Term?[] bound) => _ordinal >= 0
        ? (bound[_ordinal] ??= closed).Equals(closed)
        : Name == closed.Name && Arguments.Length == closed.Arguments.Length && Arguments.Zip(closed.Arguments, (part, other) => part.Match(other, bound)).All(fits => fits);
}
