namespace Do.Wiring.Tests;

/// <summary>Each scenario runs on the same registrations on the linked path and, with an observer, on the tracked one, and must read the same.</summary>
public sealed class LinkTests
{
    private static readonly Dictionary<string, Func<Injector, Script, Task>> _scenarios = new()
    {
        ["root"] = Sync((injector, script) => script.Build(injector)),
        ["scopes"] = Sync((injector, script) =>
        {
            using var scope = injector.CreateScope();
            using var nested = scope.CreateScope();
            script.Build(scope, nested);
        }),
        ["a disposable top"] = Sync((injector, script) =>
        {
            using var scope = injector.CreateScope();
            Array.ForEach([injector, injector, scope, scope, injector], from => script.Made("Lease", from.Invoke<Lease>()));
        }),
        ["a part throws"] = Sync((injector, script) => script.Build(injector, at: "Wheel", () => throw new FormatException("flat"))),
        ["a later part throws"] = Sync((injector, script) => script.Build(injector, at: "Seat", () => throw new FormatException("torn"))),
        ["the top throws"] = Sync((injector, script) => script.Build(injector, at: "Car", () => throw new FormatException("stalled"))),
        ["an invoked part throws"] = Sync((injector, script) => script.Build(injector, at: "Pump", () => throw new FormatException("dry"))),
        ["a part misses a service"] = Sync((injector, script) => script.Build(injector, at: "Wheel", () => injector.Invoke<Port>())),
        ["a part closes a loop"] = Sync((injector, script) => script.Build(injector, at: "Wheel", () => injector.Invoke<Car>())),
        ["a part is overridden"] = Sync((injector, script) =>
        {
            using (injector.Override<IWheel, SpareWheel>())
            {
                script.Build(injector);
            }
        }),
        ["a singleton is overridden"] = Sync((injector, script) =>
        {
            using (injector.OverrideValue(new Db()))
            {
                script.Build(injector);
            }
        }),
        ["a part is decorated"] = Sync((injector, _) => injector.Decorate<IWheel>((_, _) => new SpareWheel())),
        ["a singleton is decorated"] = Sync((injector, _) => injector.Decorate<Db>((_, _) => new Db())),
        ["the top is decorated"] = Sync((injector, script) => injector.Decorate<Car>((_, car) => script.Made("Decorated", car))),
        ["an optional service arrives"] = Sync((injector, _) => injector.Provide<Mailer>()),
        ["a scope shadows a part"] = Sync((injector, script) =>
        {
            using var scope = injector.CreateScope();
            using var nested = scope.CreateScope();
            script.Build(nested);
            scope.ProvideTransient<IWheel, SpareWheel>();
            script.Build(scope, nested);
        }),
        ["a clone"] = Sync((injector, script) =>
        {
            using Injector clone = injector.Clone(), changed = injector.Clone();
            changed.Override<IWheel, SpareWheel>();
            script.Build(clone, changed);
        }),
        ["a singleton holds the top"] = Sync((injector, script) =>
        {
            injector.Provide<Takes<Car>>();
            script.Made("Holder", injector.Invoke<Takes<Car>>());
            injector.Override<IWheel, SpareWheel>();
            script.Made("Holder", injector.Invoke<Takes<Car>>());
        }),
        ["a singleton is shut down"] = (injector, _) => injector.ShutdownAsync<Db>(Token),
        ["a part is shut down"] = (injector, _) => injector.ShutdownAsync<IWheel>(Token),
        ["all is shut down"] = (injector, _) => injector.ShutdownAsync(Token),
        ["awaited"] = async (injector, script) => script.Made("Awaited", await injector.InvokeAsync<Car>(Token).Guarded()),
    };

    public static TheoryData<string> Scenarios => [.. _scenarios.Keys];

    [Theory]
    [MemberData(nameof(Scenarios))]
    public async Task Links_BehaveAsTheTrackedPathDoes(string scenario)
    {
        var tracked = await PlayAsync(Plain, new WheelCounter(), _scenarios[scenario]);
        var linked = await PlayAsync(Plain, null, _scenarios[scenario]);

        // Links go round a loop of transients several times before they find it, so only the errors can agree.
        bool Counts(string line) => scenario != "a part closes a loop" || line.Contains("Exception", StringComparison.Ordinal);
        Assert.Equal(tracked.Where(Counts), linked.Where(Counts));
        Assert.Equal(linked, await PlayAsync(Composed, null, _scenarios[scenario]));
    }

    [Fact]
    public void Links_AreUsedInScopesAndClones_AndUnderAnOverride()
    {
        using var injector = new Injector();
        Composed(injector);
        var script = Script.For(injector);
        using var scope = injector.CreateScope();
        using var clone = injector.Clone();

        Assert.All([injector, scope, clone], from => Assert.True(script.IsLinked(from)));
        using (injector.Override<IWheel, SpareWheel>())
        {
            Assert.True(script.IsLinked(injector));
        }

        Assert.True(script.IsLinked(injector));
    }

    [Fact]
    public void PartThatThrows_IsWrappedOnceWithItsOwnPath()
    {
        using var injector = new Injector();
        Composed(injector);
        var script = Script.For(injector);
        Assert.True(script.IsLinked(injector));
        script.Trap = ("Wheel", () => throw new FormatException());

        var error = Assert.Throws<ProviderException>(injector.Invoke<Car>);

        Assert.Equal(["Car", "Axle", "IWheel"], error.Path);
        Assert.IsType<FormatException>(error.InnerException);
    }

    [Fact]
    public void HookAddedLater_RunsForEveryPartInAScope()
    {
        using var injector = new Injector();
        var wheel = Composed(injector);
        Assert.True(Script.For(injector).IsLinked(injector));
        var stopped = 0;
        wheel.WithShutdown((_, _) => new(Task.FromResult(stopped++)));

        using (var scope = injector.CreateScope())
        {
            _ = (scope.Invoke<Car>(), scope.Invoke<Car>());
        }

        Assert.Equal(8, stopped);
    }

    [Fact]
    public void Observer_HearsOfEveryPart()
    {
        var observer = new WheelCounter();
        using var injector = new Injector(new() { Observer = observer });
        Composed(injector);

        Assert.False(Script.For(injector).IsLinked(injector));
        Assert.Equal(4 * Script.Builds, observer.Wheels);
    }

    [Fact]
    public void Links_AllocateOnlyTheirObjects()
    {
        using var injector = new Injector();
        Layers(injector);
        var db = injector.Invoke<Db>();

        Assert.Equal(Allocated(() => new Takes<Api>(new(new SqlRepo(db)))), Allocated(injector.Invoke<Takes<Api>>));
    }

    [Composition]
    private static void Layers(Injector injector)
    {
        injector.Provide<Db>();
        injector.ProvideTransient<IRepo, SqlRepo>();
        injector.ProvideTransient<Api>();
        injector.ProvideTransient<Takes<Api>>();
    }

    [Composition(IsPartial = true)]
    private static Registration<IWheel> Composed(Injector injector)
    {
        injector.ProvideValue(new Script());
        injector.Provide<Db>();
        injector.ProvideTransient<Car>();
        injector.ProvideTransient<Axle>();
        injector.ProvideTransient<Seat>("front");
        injector.ProvideTransient<Pump>();
        injector.ProvideTransient<Lease>();
        return injector.ProvideTransient<IWheel, Wheel>();
    }

    private static Registration<IWheel> Plain(Injector injector)
    {
        injector.ProvideValue(new Script());
        injector.Provide<Db>();
        injector.ProvideTransient<Car>();
        injector.ProvideTransient<Axle>();
        injector.ProvideTransient<Seat>("front");
        injector.ProvideTransient<Pump>();
        injector.ProvideTransient<Lease>();
        return injector.ProvideTransient<IWheel, Wheel>();
    }

    private static Func<Injector, Script, Task> Sync(Action<Injector, Script> scenario) => (injector, script) =>
    {
        scenario(injector, script);
        return Task.CompletedTask;
    };

    private static async Task<List<string>> PlayAsync(Func<Injector, Registration<IWheel>> compose, InjectorObserver? observer, Func<Injector, Script, Task> scenario)
    {
        var injector = new Injector(new() { Observer = observer });
        compose(injector);
        var script = Script.For(injector);
        script.Build(injector);
        await scenario(injector, script);
        script.Build(injector);
        await injector.DisposeAsync();
        return script.Log;
    }

    private static long Allocated(Func<object> build)
    {
        var before = 0L;
        for (var i = 0; i <= Script.Builds; i++)
        {
            before = GC.GetAllocatedBytesForCurrentThread();
            GC.KeepAlive(build());
        }

        return GC.GetAllocatedBytesForCurrentThread() - before;
    }
}
