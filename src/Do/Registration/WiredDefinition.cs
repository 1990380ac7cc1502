using Do.CompilerServices;

namespace Do;

/// <summary>A service that generated code builds.</summary>
internal sealed class WiredDefinition(ServiceKey key, Lifetime lifetime, SourceLine source) : Definition(key, lifetime, source)
{
    private const int ClassBit = 0x4000_0000;

    /// <summary>The class that is built, if that is not the key's type. Older generated code has no such site, and answers with nothing.</summary>
    public ServiceType? Class => Table!.Needs(Site ^ ClassBit) is [{ Kind: NeedKind.Required } built] ? built.Key.Type : null;

    public override Need[] Inputs => Needs!;

    public override Yield Yield => Yield.New;

    // A table is untyped, and what is filed under a key is later cast without a check.
    public static object Construct(Definition definition, Injector injector, object?[] inputs) =>
        definition.Table!.Construct(definition.Site, injector, inputs) is { } instance && definition.Key.Type.IsInstance(instance)
            ? instance
            : throw new InjectorException(ErrorText.Of($"The generated code does not match the registration at {definition.Source}.").Line("Rebuild the project."));

    public override object? Construct(Injector injector, object?[] inputs) => Construct(this, injector, inputs);
}
