using Do.CompilerServices;

namespace Do;

/// <summary>A service that generated code builds.</summary>
internal sealed class WiredDefinition(ServiceKey key, Lifetime lifetime, SourceLine source) : Definition(key, lifetime, source)
{
    public override Need[] Inputs => Needs!;

    public override Yield Yield => Yield.New;

    // A table is untyped, and what is filed under a key is later cast without a check.
    public static object Construct(Definition definition, Injector injector, object?[] inputs) =>
        definition.Table!.Construct(definition.Site, injector, inputs) is { } instance && definition.Key.Type.IsInstance(instance)
            ? instance
            : throw new InjectorException(ErrorText.Of($"The generated code does not match the registration at {definition.Source}.").Line("Rebuild the project."));

    public override object? Construct(Injector injector, object?[] inputs) => Construct(this, injector, inputs);
}
