namespace Do;

/// <summary>A service that was handed over ready-made.</summary>
internal sealed class ValueDefinition : Definition
{
    public ValueDefinition(ServiceKey key, SourceLine source, object? value)
        : base(key, Lifetime.Singleton, source)
    {
        Value = value ?? throw new ArgumentNullException(nameof(value), $"The value of {key} is null. A service cannot be null.");
        Needs = [];
    }

    public object Value { get; }

    public override bool CanBuildAsync => false;

    public override object? Construct(Injector injector, object?[] inputs) => Value;

    // The value outlives any clone, so a clone only borrows it.
    public override Definition Copy()
    {
        var copy = base.Copy();
        copy.Options = Options with { Ownership = Ownership.Borrowed };
        return copy;
    }
}
