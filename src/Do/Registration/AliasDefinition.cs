using Do.CompilerServices;

namespace Do;

/// <summary>A second key for another service. It has that service's lifetime, whichever of the two is registered first.</summary>
internal sealed class AliasDefinition : Definition
{
    public AliasDefinition(ServiceKey key, SourceLine source, ServiceKey target)
        : base(key, Lifetime.Transient, source) => Needs = [new(target, NeedKind.Required)];

    public ServiceKey Target => Needs![0].Key;

    /// <summary>
    /// The lifetime that the target had among a host's services when the alias joined them. The alias follows a later target so that
    /// it can go on forwarding, but what takes its place there has this one.
    /// </summary>
    public Lifetime? AddedAs { get; init; }

    public override Need[] Inputs => Needs!;

    public override Yield Yield => Yield.Forwarded;

    public override object? Construct(Injector injector, object?[] inputs) => inputs[0];
}
