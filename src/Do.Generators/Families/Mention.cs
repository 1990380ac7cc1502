namespace Do.Generators;

/// <summary>A place where code has a generic type or method.</summary>
/// <param name="Term">What it has.</param>
/// <param name="Owner">The generic type or method whose type parameters the term has, if it has any.</param>
/// <param name="Kind">What the code does with it.</param>
/// <param name="Assembly">The name of the assembly that the code is in.</param>
/// <param name="Location">Where it is, if that is in source code.</param>
internal sealed record Mention(Term Term, string? Owner, MentionKind Kind, string Assembly, Location? Location = null);

internal enum MentionKind
{
    /// <summary>A class derives from it or implements it, which is no request for a service.</summary>
    Implemented,
    Named,

    /// <summary>A constructor takes it, or a container is asked for it.</summary>
    Needed,
}

/// <summary>The code of one project or library.</summary>
internal interface ICodeIndex
{
    string Assembly { get; }

    /// <summary>The mentions of the generic type or method with this name.</summary>
    IEnumerable<Mention> Mentions(string name);

    /// <summary>Whether the code closes the generic type over types that nothing shows until it runs.</summary>
    bool ClosesAtRunTime(string name);

    /// <summary>The first type arguments of its calls of these methods.</summary>
    IEnumerable<Term> Subjects(Func<string, bool> isVerb);
}
