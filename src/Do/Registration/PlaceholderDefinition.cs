namespace Do;

/// <summary>A key that each scope is to supply. A scope that did shadows this definition, so building it is the error.</summary>
internal sealed class PlaceholderDefinition : Definition
{
    public PlaceholderDefinition(ServiceKey key, SourceLine source)
        : base(key, Lifetime.Scoped, source) => Dependencies = [];

    public override object? Build(Injector injector, Binding binding) => throw LookupErrors.NotSupplied(injector.Asker!);
}
