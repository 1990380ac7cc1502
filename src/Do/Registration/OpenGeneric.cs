namespace Do;

/// <summary>A call that registered an open generic. The names come from the generator, as metadata has them.</summary>
internal sealed record OpenGeneric(string Service, string Implementation, Lifetime Lifetime, SourceLine Source)
{
    /// <summary>Shows a name as <c>typeof</c> takes it.</summary>
    public static string Unbound(string name) => $"{TypeNames.Format(name, qualified: false)}<{new string(',', Math.Max(Arity(name) - 1, 0))}>";

    public bool IsRepeatedBy(OpenGeneric other) => Implementation == other.Implementation && Lifetime == other.Lifetime;

    /// <summary>What to tell whoever asked for a key that is missing, or null if it does not read as one of this service's.</summary>
    public string? Explain(ServiceKey key) => key.Name is null && key.Type.QualifiedName.StartsWith($"{TypeNames.Format(Service, qualified: true)}<", StringComparison.Ordinal)
        ? $"{Unbound(Service)} is an open generic at {Source}, but the generator saw no use of this closed type, or it breaks a constraint of {Unbound(Implementation)}. "
            + $"To add it, write Provide{(Lifetime == Lifetime.Singleton ? "" : Lifetime)}<{key.Type.Name}, {TypeNames.Format(Implementation, qualified: false)}<...>>()."
        : null;

    private static int Arity(string name) => int.TryParse(name.AsSpan(name.LastIndexOf('`') + 1), out var arity) ? arity : 1;
}
