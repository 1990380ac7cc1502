namespace Do.Generators;

/// <summary>A call that stands for any number of registrations.</summary>
/// <param name="Lifetime">Null if it is only known at run time, as that of a decorator is.</param>
internal sealed record FamilySite(Place Place, string Verb, Family Family, Lifetime? Lifetime, EquatableArray<Member> Members) : Site(Place)
{
    /// <summary>Whether the service is a type argument, and not a <c>typeof</c>.</summary>
    public bool IsGeneric { get; init; }

    public OpenTypes? Open { get; init; }
}

internal enum Family
{
    /// <summary>Two types with nothing left to close.</summary>
    Closed,
    Open,
    Convention,
}

/// <summary>One registration of a family.</summary>
/// <param name="Implementation">The class that is built, as messages show it.</param>
internal sealed record Member(ServiceKey Key, string Implementation, Provider Provider)
{
    /// <summary>Whether a convention found no other implementation of the service.</summary>
    public bool IsOnly { get; init; }
}

/// <summary>What an open generic leaves behind, for errors at run time and for the projects that reference this one.</summary>
/// <param name="Service">The metadata name of the service.</param>
/// <param name="Implementation">The metadata name of its implementation or decorator.</param>
/// <param name="Seen">Every closed type that was considered.</param>
internal sealed record OpenTypes(string Service, string Implementation, EquatableArray<string> Seen);
