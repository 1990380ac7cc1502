namespace Do;

/// <summary>A key that each scope is to supply. A scope that did shadows this definition, so it has nothing to give.</summary>
internal sealed class PlaceholderDefinition : Definition
{
    public PlaceholderDefinition(ServiceKey key, SourceLine source)
        : base(key, Lifetime.Scoped, source) => Needs = [];

    public override object? Construct(Injector injector, object?[] inputs) => null;
}
