using Do.CompilerServices;

namespace Do;

/// <summary>A second key for another service. It has that service's lifetime, whichever of the two is registered first.</summary>
internal sealed class AliasDefinition : Definition
{
    public AliasDefinition(ServiceKey key, SourceLine source, ServiceKey target)
        : base(key, Lifetime.Transient, source) => Needs = [new(target, NeedKind.Required)];

    public ServiceKey Target => Needs![0].Key;

    public override Need[] Inputs => Needs!;

    public override Yield Yield => Yield.Forwarded;

    public override object? Construct(Injector injector, object?[] inputs) => inputs[0];
}
