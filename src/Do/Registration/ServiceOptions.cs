using Do.CompilerServices;
using Microsoft.Extensions.Diagnostics.HealthChecks;

namespace Do;

/// <summary>What the chained calls of a <see cref="Registration{T}"/> have set.</summary>
internal sealed record ServiceOptions
{
    public static readonly ServiceOptions None = new();

    public bool IsEager { get; init; }

    public bool IsPrivate { get; init; }

    public Ownership Ownership { get; init; }

    /// <summary>What <c>DependsOn</c> has added.</summary>
    public Need[] Prerequisites { get; init; } = [];

    public string[] Tags { get; init; } = [];

    public Func<object, CancellationToken, ValueTask<HealthCheckResult>>[] HealthChecks { get; init; } = [];

    public Func<object, CancellationToken, ValueTask>[] ShutdownHooks { get; init; } = [];

    public bool AddsToShutdown => ShutdownHooks.Length + Prerequisites.Length > 0;

    public bool HasHooks => HealthChecks.Length + ShutdownHooks.Length > 0;
}

internal enum Ownership
{
    /// <summary>What a provider built is stopped and disposed; a value is only stopped.</summary>
    Default,
    Owned,
    Borrowed,
}
