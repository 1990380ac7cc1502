namespace Do.Tests;

public class BuildingTests
{
    [Fact]
    public void Singleton_IsBuiltOnFirstUseAndShared()
    {
        var builds = 0;
        var injector = new Injector();
        injector.Provide(_ => new Box(++builds));

        Assert.Equal(0, builds);
        Assert.Same(injector.Invoke<Box>(), injector.Invoke<Box>());
        Assert.Equal(1, builds);
    }

    [Theory]
    [InlineData(Lifetime.Singleton)]
    [InlineData(Lifetime.Scoped)]
    public async Task ManyThreads_ShareOneBuild(Lifetime lifetime)
    {
        var builds = 0;
        using var start = new Barrier(8);
        var injector = new Injector();
        injector.Provide<Box>(lifetime, default, _ => new(Interlocked.Increment(ref builds)));
        var scope = injector.CreateScope();

        var boxes = await Task.WhenAll(Enumerable.Range(0, 8).Select(_ => OnThread(() =>
        {
            start.SignalAndWait(Token);
            return scope.Invoke<Box>();
        })));

        Assert.Single(boxes.Distinct());
        Assert.Equal(1, builds);
    }

    [Theory]
    [InlineData(Lifetime.Singleton)]
    [InlineData(Lifetime.Scoped)]
    public async Task ProviderWaitingForWorker_ThatInvokesAnotherService_DoesNotDeadlock(Lifetime lifetime)
    {
        var injector = new Injector();
        injector.Provide<Db>(lifetime, default, _ => new());
        injector.Provide<Repo>(lifetime, default, i => new(OnThread(i.Invoke<Db>).GetAwaiter().GetResult()));
        var scope = injector.CreateScope();

        var repo = await OnThread(scope.Invoke<Repo>);

        Assert.Same(scope.Invoke<Db>(), repo.Db);
    }

    [Fact]
    public async Task FailedBuild_ReachesWaiters_AndIsRetried()
    {
        var pause = new Pause();
        var builds = 0;
        var injector = new Injector();
        injector.Provide(_ =>
        {
            pause.Wait();
            return ++builds == 1 ? throw new IOException("down") : new Db();
        });
        var first = OnThread(injector.Invoke<Db>);
        await pause.Reached;
        var waiter = injector.InvokeAsync<Db>(Token).Guarded();
        pause.Release();

        Assert.Same(await Assert.ThrowsAsync<ProviderException>(() => first), await Assert.ThrowsAsync<ProviderException>(() => waiter));
        Assert.NotNull(injector.Invoke<Db>());
        Assert.Equal(2, builds);
    }

    [Theory]
    [InlineData(Lifetime.Singleton, 0)]
    [InlineData(Lifetime.Scoped, 3)]
    [InlineData(Lifetime.Transient, 0)]
    [InlineData(Lifetime.Transient, 3)]
    public void ProviderError_IsWrappedOnce_WithThePath(Lifetime lifetime, int earlierRuns)
    {
        IOException? error = null;
        var injector = new Injector();
        injector.Provide<Db>(lifetime, default, _ => error is null ? new() : throw error);
        injector.Provide<Repo>(lifetime, default, i => new(i.Invoke<Db>()));
        injector.Provide<Api>(lifetime, default, i => new(i.Invoke<Repo>()));
        for (var run = 0; run < earlierRuns; run++)
        {
            injector.CreateScope().Invoke<Api>();
        }

        error = new IOException("disk full");
        var thrown = Assert.Throws<ProviderException>(injector.CreateScope().Invoke<Api>);

        Assert.Same(error, thrown.InnerException);
        Assert.Equal(["Api", "Repo", "Db"], thrown.Path);
        Assert.Contains("Path: Api -> Repo -> Db", thrown.Message);
        Assert.Contains("disk full", thrown.Message);
    }

    [Fact]
    public async Task NullResult_IsAnError()
    {
        var returnsNull = false;
        var injector = new Injector();
        injector.Provide<Db>(_ => null!);
        injector.Provide<Box>((_, _) => Task.FromResult<Box>(null!));
        injector.Provide<Repo>((_, _) => null!);
        injector.ProvideTransient(_ => returnsNull ? null! : new Clock());
        injector.Invoke<Clock>();
        returnsNull = true;

        Assert.Contains("Db returned null", Assert.Throws<ProviderException>(injector.Invoke<Db>).Message);
        Assert.Contains("Clock returned null", Assert.Throws<ProviderException>(injector.Invoke<Clock>).Message);
        await Assert.ThrowsAsync<ProviderException>(() => injector.InvokeAsync<Box>(Token).Guarded());
        await Assert.ThrowsAsync<ProviderException>(() => injector.InvokeAsync<Repo>(Token).Guarded());
    }

    [Fact]
    public void TryInvoke_IsFalseOnlyForThatVeryKey()
    {
        var injector = new Injector();
        injector.Provide(i => new Repo(i.Invoke<Db>()));
        injector.ProvideValue("http", new Port(80));

        Assert.False(injector.TryInvoke<Db>(out _));
        Assert.False(injector.TryInvoke<Port>(out _));
        Assert.True(injector.TryInvoke<Port>("http", out var port));
        Assert.Equal(80, port.Number);
        Assert.Throws<ServiceNotFoundException>(() => injector.TryInvoke<Repo>(out _));
    }

    [Fact]
    public void Has_BuildsNothing()
    {
        var injector = Chain();

        Assert.True(injector.Has<Api>());
        Assert.False(injector.Has<Api>("other"));
        Assert.Empty(injector.GetBuilt<object>());
    }

    [Fact]
    public void BuiltSingleton_AllocatesNothing_HoweverItIsReached()
    {
        var named = Key<Db>.Named(DayOfWeek.Monday);
        var injector = Chain();
        injector.Provide(_ => new Port(80));
        injector.Provide("replica", _ => new Db());
        injector.Provide(named, _ => new Db());
        injector.Provide(i => new Box(i));
        injector.Alias<object, Db>();
        var shadowing = injector.CreateScope();
        shadowing.ProvideValue(1);

        foreach (var from in new[] { injector, injector.CreateScope(), shadowing, (Injector)injector.Invoke<Box>().Items[0] })
        {
            Assert.Equal(0, Allocated(() =>
            {
                from.Invoke<Api>();
                from.Invoke<Port>();
                from.Invoke<object>();
                from.Invoke<Db>("replica");
                from.Invoke(named);
                from.TryInvoke<Port>(out _);
                AssertCompleted(from.InvokeAsync<Port>(CancellationToken.None));
            }));
        }
    }

    [Fact]
    public void Transient_AllocatesOnlyItsObjects()
    {
        var injector = new Injector();
        injector.ProvideTransient(_ => new Db());
        injector.ProvideTransient(i => new Repo(i.Invoke<Db>()));
        object? kept = null;

        Assert.Equal(Allocated(() => kept = new Repo(new Db())), Allocated(() => kept = injector.Invoke<Repo>()));
    }

    [Fact]
    public void ProvidersOwnAsyncLocal_IsLeftAsItSetIt()
    {
        var local = new AsyncLocal<int>();
        var injector = new Injector();
        injector.Provide(_ => new Box(local.Value = 7));

        injector.Invoke<Box>();

        Assert.Equal(7, local.Value);
    }

    [Fact]
    public void Default_IsOneInjector()
    {
        var key = Key<Db>.Unique();
        Injector.Default.Provide(key, _ => new Db());

        Assert.True(Injector.Default.Has(key));
    }

    private static void AssertCompleted(ValueTask<Port> task) => Assert.True(task.IsCompletedSuccessfully);
}
