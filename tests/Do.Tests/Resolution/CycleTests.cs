namespace Do.Tests;

public class CycleTests
{
    private static readonly string[] _loop = ["Box \"a\"", "Box \"b\"", "Box \"c\"", "Box \"a\""];

    public static MatrixTheoryData<Lifetime, bool, bool> Cases => new(Enum.GetValues<Lifetime>(), [false, true], [false, true]);

    [Theory]
    [MemberData(nameof(Cases))]
    public async Task Loop_IsReportedInOrder(Lifetime lifetime, bool isCaptured, bool appearsLater)
    {
        var injector = new Injector();
        var scope = injector.CreateScope();
        var loops = !appearsLater;
        injector.Provide<Box>(lifetime, "a", i => new((isCaptured ? scope : i).Invoke<Box>("b")));
        injector.Provide<Box>(lifetime, "b", i => new((isCaptured ? scope : i).Invoke<Box>("c")));
        injector.Provide<Box>(lifetime, "c", i => loops ? new((isCaptured ? scope : i).Invoke<Box>("a")) : new());
        if (appearsLater)
        {
            scope.Invoke<Box>("a");
            foreach (var name in new[] { "a", "b", "c" })
            {
                await injector.ShutdownAsync<Box>(name, Token);
            }

            (scope, loops) = (injector.CreateScope(), true);
        }

        var error = await Assert.ThrowsAsync<CircularDependencyException>(() => OnThread(() => scope.Invoke<Box>("a")));

        Assert.Equal(_loop, error.Path);
        loops = false;
        Assert.NotNull(scope.Invoke<Box>("a"));
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public async Task Loop_AcrossAwait_IsReportedInOrder(Lifetime lifetime, bool isCaptured, bool isProven)
    {
        var injector = new Injector();
        var scope = injector.CreateScope();
        var loops = !isProven;
        foreach (var (name, next) in new[] { ("a", "b"), ("b", "c"), ("c", "a") })
        {
            injector.Provide<Box>(lifetime, name, async (i, token) =>
            {
                await Task.Yield();
                return loops ? new(await (isCaptured ? scope : i).InvokeAsync<Box>(next, token)) : new();
            });
            if (isProven && lifetime != Lifetime.Singleton)
            {
                await injector.CreateScope().InvokeAsync<Box>(name, Token);
            }
        }

        loops = true;

        Assert.Equal(_loop, (await Assert.ThrowsAsync<CircularDependencyException>(() => scope.InvokeAsync<Box>("a", Token).Guarded())).Path);
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public async Task TwoCallers_FromOppositeEnds_BothGetTheError(Lifetime lifetime, bool isCaptured, bool isAsync)
    {
        var injector = new Injector();
        var scope = injector.CreateScope();
        Pause[] pauses = [new(), new()];
        foreach (var (name, next, pause) in new[] { ("a", "b", pauses[0]), ("b", "a", pauses[1]) })
        {
            _ = isAsync
                ? injector.Provide<Box>(lifetime, name, async (i, token) =>
                {
                    await pause.WaitAsync();
                    return new(await (isCaptured ? scope : i).InvokeAsync<Box>(next, token));
                })
                : injector.Provide<Box>(lifetime, name, i =>
                {
                    pause.Wait();
                    return new((isCaptured ? scope : i).Invoke<Box>(next));
                });
        }

        Task<Box> Start(string name) => isAsync ? scope.InvokeAsync<Box>(name, Token).Guarded() : OnThread(() => scope.Invoke<Box>(name));
        Task<Box>[] callers = [Start("a"), Start("b")];
        await Task.WhenAll(pauses.Select(pause => pause.Reached));
        Array.ForEach(pauses, pause => pause.Release());

        foreach (var caller in callers)
        {
            var path = (await Assert.ThrowsAsync<CircularDependencyException>(() => caller)).Path;
            Assert.Equal(3, path.Count);
            Assert.Equal(path[0], path[2]);
        }
    }

    [Theory]
    [InlineData(Lifetime.Singleton, false, false)]
    [InlineData(Lifetime.Singleton, true, false)]
    [InlineData(Lifetime.Scoped, true, false)]
    [InlineData(Lifetime.Scoped, false, true)]
    [InlineData(Lifetime.Transient, true, false)]
    [InlineData(Lifetime.Transient, false, true)]
    [InlineData(Lifetime.Transient, true, true)]
    public async Task Loop_ThroughAWorkerThread_IsReported(Lifetime lifetime, bool isCaptured, bool appearsLater)
    {
        var injector = new Injector();
        var scope = injector.CreateScope();
        var (loops, threads) = (!appearsLater, 0);
        injector.Provide<Box>(lifetime, "a", i => loops && ++threads < 20 ? new(OnThread(() => (isCaptured ? scope : i).Invoke<Box>("b")).Result) : new());
        injector.Provide<Box>(lifetime, "b", i => loops ? new(i.Invoke<Box>("a")) : new());
        if (appearsLater)
        {
            injector.CreateScope().Invoke<Box>("a");
            injector.CreateScope().Invoke<Box>("b");
        }

        loops = true;
        var error = await Assert.ThrowsAsync<CircularDependencyException>(() => OnThread(() => scope.Invoke<Box>("a")));

        Assert.Contains("Box \"a\"", error.Path);
        Assert.Contains("Box \"b\"", error.Path);
    }

    [Fact]
    public async Task BackgroundWork_ThatInvokesItsStarter_IsNoCycle()
    {
        var injector = new Injector();
        Task<Box>? background = null;
        injector.Provide(i =>
        {
            // Once InvokeAsync has returned, the background work is waiting for this build.
            background = OnThread(() => new[] { i.InvokeAsync<Box>(Token).AsTask() }).Result[0];
            return new Box();
        });

        Assert.Same(injector.Invoke<Box>(), await background!.Guarded());
    }

    [Fact]
    public async Task WorkThatOutlivesTheBuild_IsNoCycle()
    {
        var pause = new Pause();
        var injector = new Injector();
        injector.ProvideTransient(_ => new Box(Task.Run(async () =>
        {
            await pause.WaitAsync();
            return injector.Invoke<Db>();
        })));
        injector.Provide(i => new Db());
        var work = (Task<Db>)injector.Invoke<Box>().Items[0];
        pause.Release();

        Assert.Same(await work.Guarded(), injector.Invoke<Db>());
    }

    [Fact]
    public void Transient_ThatLaterInvokesItsOwnKey_IsNoCycle()
    {
        var injector = new Injector();
        injector.ProvideTransient(i => new Box(i.Defer<Box>()));
        var box = injector.Invoke<Box>();

        Assert.NotSame(box, ((Lazy<Box>)box.Items[0]).Value);
    }

    [Theory]
    [InlineData(Lifetime.Singleton)]
    [InlineData(Lifetime.Scoped)]
    [InlineData(Lifetime.Transient)]
    public void Diamond_IsNoCycle(Lifetime lifetime)
    {
        var injector = new Injector();
        injector.Provide<Db>(lifetime, default, _ => new());
        injector.Provide<Repo>(lifetime, "left", i => new(i.Invoke<Db>()));
        injector.Provide<Repo>(lifetime, "right", i => new(i.Invoke<Db>()));
        injector.Provide<Box>(lifetime, default, i => new(i.Invoke<Repo>("left").Db, i.Invoke<Repo>("right").Db));

        Assert.Equal(lifetime == Lifetime.Transient ? 2 : 1, injector.CreateScope().Invoke<Box>().Items.Distinct().Count());
    }

    [Fact]
    public void LoopEnteredThroughAScopesDecorator_NamesTheServiceOnce()
    {
        var injector = new Injector();
        injector.Provide<Box>("a", i => new(i.Invoke<Box>("b")));
        injector.Provide<Box>("b", i => new(i.Invoke<Box>("c")));
        injector.Provide<Box>("c", i => new(i.Invoke<Box>("a")));
        var scope = injector.CreateScope();
        scope.Decorate<Box>("a", (_, inner) => new(inner));

        Assert.Equal(_loop, Assert.Throws<CircularDependencyException>(() => scope.Invoke<Box>("a")).Path);
    }

    [Fact]
    public void LoopThatReturnsThroughANewDecorator_NamesTheServiceOnce()
    {
        var injector = new Injector();
        injector.Provide<Box>("a", i => new(i.Invoke<Box>("b")));
        injector.Provide<Box>("b", i => new(i.Invoke<Box>("c")));
        injector.Provide<Box>("c", i =>
        {
            injector.Decorate<Box>("a", (_, inner) => new(inner));
            return new(i.Invoke<Box>("a"));
        });

        Assert.Equal(_loop, Assert.Throws<CircularDependencyException>(() => injector.Invoke<Box>("a")).Path);
    }

    [Fact]
    public void LoopOfDecoratorsAlone_IsReported()
    {
        var injector = new Injector();
        var scope = injector.CreateScope();
        injector.Provide(_ => new Box());
        injector.Decorate<Box>((_, _) => scope.Invoke<Box>());
        scope.Decorate<Box>((_, inner) => new(inner));

        Assert.Equal(["Box", "Box"], Assert.Throws<CircularDependencyException>(() => scope.Invoke<Box>()).Path);
    }

    [Fact]
    public void AliasLoop_IsReported()
    {
        var injector = new Injector();
        injector.Alias<Db, Db>("a", "b");
        injector.Alias<Db, Db>("b", "a");

        Assert.Equal(3, Assert.Throws<CircularDependencyException>(() => injector.Invoke<Db>("a")).Path.Count);
    }

    [Theory]
    [InlineData(Lifetime.Singleton)]
    [InlineData(Lifetime.Scoped)]
    [InlineData(Lifetime.Transient)]
    public async Task DeepChain_WorksAt1000_AndThrowsWhenTheStackRunsOut(Lifetime lifetime)
    {
        var injector = new Injector();
        injector.Provide(lifetime, Key<Box>.Named(0), _ => new());
        foreach (var n in Enumerable.Range(1, 20_000))
        {
            injector.Provide(lifetime, Key<Box>.Named(n), i => new(i.Invoke(Key<Box>.Named(n - 1))));
        }

        var scope = injector.CreateScope();
        var error = await Assert.ThrowsAsync<InjectorException>(() => OnThread(() => scope.Invoke(Key<Box>.Named(20_000)), 512 * 1024));

        Assert.Contains("too deep", error.Message);
        Assert.InRange(error.Message.Length, 0, 2000);
        Assert.NotNull(await OnThread(() => scope.Invoke(Key<Box>.Named(1000)), 1536 * 1024));
        Assert.NotNull(await OnThread(() => scope.Invoke(Key<Box>.Named(1000)), 1536 * 1024));
    }

    [Fact]
    public async Task ErrorAtTheBottomOfADeepChain_ArrivesWrappedOnce()
    {
        var injector = new Injector();
        injector.Provide(Key<Box>.Named(0), _ => throw new IOException());
        foreach (var n in Enumerable.Range(1, 1000))
        {
            injector.Provide(Key<Box>.Named(n), i => new(i.Invoke(Key<Box>.Named(n - 1))));
        }

        var error = await Assert.ThrowsAsync<ProviderException>(() => OnThread(() => injector.Invoke(Key<Box>.Named(1000)), 1536 * 1024));

        Assert.IsType<IOException>(error.InnerException);
        Assert.Equal(1001, error.Path.Count);
    }

    [Fact]
    public async Task EndlessRecursion_ThroughNewScopes_Throws()
    {
        var injector = new Injector();
        injector.ProvideScoped(_ => new Box(injector.CreateScope().Invoke<Box>()));

        await Assert.ThrowsAsync<InjectorException>(() => OnThread(injector.CreateScope().Invoke<Box>, 512 * 1024));
    }

    [Fact]
    public async Task WaitThatWasGivenUp_IsNoPartOfACycle()
    {
        var injector = new Injector();
        Pause[] pauses = [new(), new(), new()];
        injector.Provide(async (i, token) =>
        {
            await pauses[0].WaitAsync();
            var other = i.InvokeAsync<Db>(token).AsTask();
            await pauses[2].WaitAsync();
            return new Repo(await other);
        });
        injector.Provide(async (i, _) =>
        {
            using var source = new CancellationTokenSource();
            var wait = i.InvokeAsync<Repo>(source.Token).AsTask();
            await source.CancelAsync();
            await Assert.ThrowsAnyAsync<OperationCanceledException>(() => wait);
            await pauses[1].WaitAsync();
            return new Db();
        });
        var (repo, db) = (injector.InvokeAsync<Repo>(Token).Guarded(), injector.InvokeAsync<Db>(Token).Guarded());
        await pauses[1].Reached;
        pauses[0].Release();
        await pauses[2].Reached;
        Array.ForEach(pauses, pause => pause.Release());

        Assert.Same(await db, (await repo).Db);
    }
}
