namespace Do.Benchmarks;

public interface IRule;

public sealed class AgeRule(Clock clock) : IRule
{
    public Clock Clock { get; } = clock ?? throw new ArgumentNullException(nameof(clock));
}

public sealed class LimitRule(Settings settings) : IRule
{
    public Settings Settings { get; } = settings ?? throw new ArgumentNullException(nameof(settings));
}

public sealed class RegionRule(Settings settings) : IRule
{
    public Settings Settings { get; } = settings ?? throw new ArgumentNullException(nameof(settings));
}

public sealed class SeasonRule(Clock clock) : IRule
{
    public Clock Clock { get; } = clock ?? throw new ArgumentNullException(nameof(clock));
}
