namespace Do.Generators;

/// <summary>What a call says about the object that it builds, besides its type.</summary>
internal sealed record Request
{
    public IReadOnlyList<RuntimeArgument> Arguments { get; init; } = [];

    /// <summary>The service that is wrapped, if the object is a decorator.</summary>
    public ITypeSymbol? Inner { get; init; }

    /// <summary>Whether the object is built for a registration that may have a name.</summary>
    public bool MayBeNamed { get; init; }

    /// <summary>The type of that name, if the call shows it.</summary>
    public ITypeSymbol? NameType { get; init; }

    /// <summary>The request of a wired <c>Provide</c>, <c>Override</c> or <c>Decorate</c>.</summary>
    public static Request Of(IInvocationOperation call)
    {
        var name = KeyReader.IsUnique(call.Argument("key")) ? null : KeyReader.NameIn(call.Argument("key"));
        return new()
        {
            Inner = call.TargetMethod.Name == "Decorate" ? call.TargetMethod.TypeArguments[0] : null,
            MayBeNamed = name is not null,
            NameType = name?.Type is { IsSealed: true } type && !type.IsDo("NamedKey") ? type : null,
        };
    }
}
