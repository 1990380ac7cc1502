global using static Do.Wiring.Tests.Kit;

namespace Do.Wiring.Tests;

internal static class Kit
{
    public static CancellationToken Token => TestContext.Current.CancellationToken;

    /// <summary>Only turns a hang into a failure.</summary>
    public static Task<T> Guarded<T>(this ValueTask<T> task) => task.AsTask().WaitAsync(TimeSpan.FromSeconds(60), Token);
}

internal interface IRepo;

internal enum Region
{
    East,
    West,
}

internal sealed class Db;

internal sealed class Mailer;

internal sealed record SqlRepo(Db Db) : IRepo;

internal sealed class FakeRepo : IRepo;

internal sealed record Api(IRepo Repo);

internal readonly record struct Port(int Number);

/// <summary>Takes whatever its type argument is, so that a test can try any kind of parameter.</summary>
internal sealed record Takes<T>(T Value);
