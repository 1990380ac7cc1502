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
    public Need[] Prerequisites { get; init => (field, HasPrerequisites, AddsToShutdown) = (value, value.Length > 0, AddsToShutdown || value.Length > 0); } = [];

    public string[] Tags { get; init; } = [];

    public Func<object, CancellationToken, ValueTask<HealthCheckResult>>[] HealthChecks { get => field ?? []; init => (field, HasHooks) = (value, HasHooks || value.Length > 0); }

    public Func<object, CancellationToken, ValueTask>[] ShutdownHooks
    {
        get => field ?? [];
        init => (field, HasHooks, AddsToShutdown) = (value, HasHooks || value.Length > 0, AddsToShutdown || value.Length > 0);
    }

    // These are read for every build. Nothing is ever taken away, so they only turn true.
    public bool HasPrerequisites { get; private init; }

    public bool AddsToShutdown { get; private init; }

    public bool HasHooks { get; private init; }
}

internal enum Ownership
{
    /// <summary>What a provider built is stopped and disposed; a value is only stopped.</summary>
    Default,
    Owned,
    Borrowed,
}
