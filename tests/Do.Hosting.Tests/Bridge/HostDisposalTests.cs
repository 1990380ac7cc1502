namespace Do.Hosting.Tests;

public sealed class HostDisposalTests
{
    private readonly Log _log = new();

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task HostDisposedWithoutAStop_RunsTheHookOfWhatItTookFirst(bool isAsync)
    {
        var host = Build(injector => injector.Provide(_ => new Everything(_log)));
        host.Get<Everything>();

        await (isAsync ? ((IAsyncDisposable)host).DisposeAsync().AsTask().Guarded() : OnThread(() =>
        {
            host.Dispose();
            return true;
        }));

        Assert.Equal("shutdown, disposeAsync", $"{_log}");
    }

    [Fact]
    public async Task InjectorDisposedBeforeItsHostScope_RunsTheHookFirstWithoutAWarning()
    {
        using var host = Build(injector => injector.ProvideScoped(_ => new Everything(_log)));

        await using (var scope = host.Services.CreateAsyncScope())
        {
            await using var injector = scope.Get<Injector>();
            scope.Get<Everything>();
        }

        Assert.Equal("shutdown, disposeAsync", $"{_log}");
        Assert.Empty(host.Get<Logs>());
    }

    [Theory]
    [InlineData(Lifetime.Singleton, true)]
    [InlineData(Lifetime.Singleton, false)]
    [InlineData(Lifetime.Scoped, true)]
    [InlineData(Lifetime.Scoped, false)]
    public void DisposeThatThrowsInTheHost_LeavesNoneOfTheInjectorsOpen(Lifetime lifetime, bool hasUser)
    {
        var host = Build(injector =>
        {
            injector.Resource(_log, lifetime, "db");
            injector.Resource(_log, lifetime, "repo", "db");
            injector.Provide<OnDispose>(lifetime, default, i =>
            {
                i.Invoke<Resource>("repo");
                return new(() =>
                {
                    _log.Enqueue("failing");
                    throw new IOException();
                });
            });
            injector.Provide<Resource>(lifetime, "user", i => new(_log, "user", i.Invoke<OnDispose>()));
        });
        var scope = host.Get<Injector>().CreateScope();
        var services = lifetime == Lifetime.Singleton ? host.Services : scope.Invoke<IServiceProvider>();
        _ = hasUser ? services.Get<Resource>("user") : (object)services.Get<OnDispose>();

        Assert.Throws<IOException>(lifetime == Lifetime.Singleton ? host.Dispose : scope.Dispose);
        host.Dispose();

        Assert.Equal(hasUser ? "user, failing, repo, db" : "failing, repo, db", $"{_log}");
    }

    [Fact]
    public void DisposeThatThrowsInTheHost_LeavesNothingOpenThatWasBuiltBeforeTheHostTookIt()
    {
        var host = Build(injector => _ = (injector.Resource(_log, "db"), injector.Provide(_ => new OnDispose(() => throw new IOException()))));
        var injector = host.Get<Injector>();
        _ = (injector.Invoke<OnDispose>(), injector.Invoke<Resource>("db"), host.Get<Resource>("db"), host.Get<OnDispose>());

        Assert.Throws<IOException>(host.Dispose);

        Assert.Equal("db", $"{_log}");
    }
}
