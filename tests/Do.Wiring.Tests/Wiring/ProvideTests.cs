using System.Runtime.CompilerServices;

namespace Do.Wiring.Tests;

public sealed class ProvideTests : IDisposable
{
    private readonly Injector _injector = new();

    public void Dispose() => _injector.Dispose();

    [Fact]
    public void Singleton_IsBuiltOnceFromOtherServices()
    {
        _injector.Provide<Api>();
        _injector.Provide<IRepo, SqlRepo>();
        _injector.Provide<Db>();

        Assert.Same(_injector.Invoke<Api>(), _injector.Invoke<Api>());
        Assert.Same(_injector.Invoke<Db>(), Assert.IsType<SqlRepo>(_injector.Invoke<Api>().Repo).Db);
        Assert.False(_injector.Has<SqlRepo>());
    }

    [Fact]
    public void ScopedAndTransient_KeepTheirLifetimes()
    {
        _injector.ProvideScoped<Db>();
        _injector.ProvideScoped<IRepo, SqlRepo>();
        _injector.ProvideTransient<Api>();
        _injector.ProvideTransient<IRepo, FakeRepo>("fake");
        using Injector first = _injector.CreateScope(), second = _injector.CreateScope();

        Assert.Same(first.Invoke<Db>(), first.Invoke<Db>());
        Assert.NotSame(first.Invoke<Db>(), second.Invoke<Db>());
        Assert.NotSame(first.Invoke<IRepo>(), second.Invoke<IRepo>());
        Assert.NotSame(first.Invoke<Api>(), first.Invoke<Api>());
        Assert.Same(first.Invoke<IRepo>(), first.Invoke<Api>().Repo);
        Assert.NotSame(first.Invoke<IRepo>("fake"), first.Invoke<IRepo>("fake"));
    }

    [Fact]
    public void Names_MayBeKnownOnlyAtRunTime()
    {
        foreach (var name in "a b".Split(' '))
        {
            _injector.Provide<Db>(name);
        }

        _injector.Provide(Key<Db>.Named(Region.West));

        Assert.NotSame(_injector.Invoke<Db>("a"), _injector.Invoke<Db>("b"));
        Assert.Equal(3, _injector.InvokeAll<Db>().Count);
        Assert.False(_injector.Has<Db>());
    }

    [Fact]
    public void Override_KeepsTheLifetimeAndCanBeUndone()
    {
        _injector.Provide<Db>();
        _injector.Provide<IRepo, SqlRepo>();
        _injector.Provide<IRepo, SqlRepo>("named");
        _injector.Provide<Api>();

        using (_injector.Override<IRepo, FakeRepo>())
        using (_injector.Override<IRepo, FakeRepo>("named"))
        {
            Assert.Same(_injector.Invoke<IRepo>(), Assert.IsType<FakeRepo>(_injector.Invoke<Api>().Repo));
            Assert.IsType<FakeRepo>(_injector.Invoke<IRepo>("named"));
        }

        Assert.IsType<SqlRepo>(_injector.Invoke<Api>().Repo);
    }

    [Fact]
    public void SeveralCallsOnOneLine_EachBuildTheirOwnType()
    {
        _ = (_injector.Provide<IRepo, SqlRepo>("sql"), _injector.Provide<IRepo, FakeRepo>("fake"), _injector.Provide(_ => new Db()));

        Assert.IsType<SqlRepo>(_injector.Invoke<IRepo>("sql"));
        Assert.IsType<FakeRepo>(_injector.Invoke<IRepo>("fake"));
    }

    [Fact]
    public void EveryWayToWriteTheCall_IsWired()
    {
        var maybe = Token.IsCancellationRequested ? null : _injector;
        maybe?.Provide<Db>();
        WiredExtensions.Provide<Mailer>(_injector);
        _injector
            .Provide<IRepo, SqlRepo>(
                key: "late");
        _injector.Provide<FakeRepo>(file: "Forwarded.cs", line: 7);

        Assert.NotNull(_injector.Invoke<Mailer>());
        Assert.NotNull(_injector.Invoke<FakeRepo>());
        Assert.IsType<SqlRepo>(_injector.Invoke<IRepo>("late"));
    }

    [Fact]
    public void Duplicate_NamesBothPlacesInTheUsersCode()
    {
        var first = Here(_injector.Provide<Db>());
        var error = Assert.Throws<DuplicateServiceException>(() => _injector.Provide(_ => new Db()));

        Assert.Contains($"First: {first.File}:{first.Line}", error.Message);
        Assert.Contains($"Again: {first.File}:{first.Line + 1}", error.Message);
    }

    [Fact]
    public async Task InvokeAsync_AwaitsDependenciesOfAnyLifetime()
    {
        // No provider that blocks can get an async scoped or transient service, so this passes only by awaiting.
        var opened = new TaskCompletionSource<Db>(TaskCreationOptions.RunContinuationsAsynchronously);
        _injector.ProvideScoped((_, _) => opened.Task);
        _injector.ProvideTransient((_, _) => Task.FromResult(new Mailer()));
        _injector.ProvideTransient<IRepo, SqlRepo>();
        _injector.ProvideScoped<AwaitsAll>();
        await using var scope = _injector.CreateScope();

        var pending = scope.InvokeAsync<AwaitsAll>(Token);
        Assert.False(pending.IsCompleted);
        opened.SetResult(new Db());
        var built = await pending.Guarded();

        Assert.Same(await opened.Task, Assert.IsType<SqlRepo>(Assert.Single(built.Repos)).Db);
        Assert.Same(await opened.Task, built.Later.Value);
        Assert.Same(await opened.Task, built.Member);
        Assert.NotNull(built.Present);
        Assert.Equal((null, 3), (built.Absent, built.Retries));
    }

    [Fact]
    public async Task MissingDependency_HasTheSamePathAwaitedOrNot()
    {
        _injector.Provide<Api>();
        _injector.Provide<IRepo, SqlRepo>();

        Assert.Equal(["Api", "IRepo", "Db"], Assert.Throws<ServiceNotFoundException>(_injector.Invoke<Api>).Path);
        Assert.Equal(["Api", "IRepo", "Db"], (await Assert.ThrowsAsync<ServiceNotFoundException>(() => _injector.InvokeAsync<Api>(Token).Guarded())).Path);
    }

    [Fact]
    public void CloneAndModule_BuildTheirOwnInstances()
    {
        _injector.Use("data", module =>
        {
            module.Provide<Db>().Private();
            module.Provide<IRepo, SqlRepo>();
        });
        using var clone = _injector.Clone();

        Assert.NotSame(((SqlRepo)_injector.Invoke<IRepo>()).Db, ((SqlRepo)clone.Invoke<IRepo>()).Db);
        Assert.False(clone.Has<Db>());
    }

    private static (string File, int Line) Here(object _, [CallerFilePath] string file = "", [CallerLineNumber] int line = 0) => (file, line);

    internal sealed record AwaitsAll(Lazy<Db> Later, Injector Injector, IEnumerable<IRepo> Repos, Mailer? Present, Api? Absent, int Retries = 3)
    {
        public required Db Member { get; init; }
    }
}
