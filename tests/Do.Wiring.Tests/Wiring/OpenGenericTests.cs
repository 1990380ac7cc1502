using Microsoft.Extensions.Diagnostics.HealthChecks;

namespace Do.Wiring.Tests;

public sealed class OpenGenericTests : IDisposable
{
    private readonly Injector _injector = new();

    public OpenGenericTests() => _injector.Provide<Db>();

    internal interface IStore<T>;

    internal interface IMap<TKey, TValue>;

    public void Dispose() => _injector.Dispose();

    [Fact]
    public void EachClosedType_HasTheLifetime()
    {
        using Injector scoped = _injector.Clone(), transient = _injector.Clone();
        _injector.Provide(typeof(IStore<>), typeof(Store<>));
        scoped.ProvideScoped(typeof(IStore<>), typeof(Store<>));
        transient.ProvideTransient(typeof(IStore<>), typeof(Store<>));
        using Injector first = scoped.CreateScope(), second = scoped.CreateScope();

        Assert.Same(Assert.IsType<Store<Port>>(_injector.Invoke<IStore<Port>>()), _injector.Invoke<IStore<Port>>());
        Assert.Same(Assert.IsType<Store<Mailer>>(first.Invoke<IStore<Mailer>>()), first.Invoke<IStore<Mailer>>());
        Assert.NotSame(first.Invoke<IStore<Mailer>>(), second.Invoke<IStore<Mailer>>());
        Assert.NotSame(transient.Invoke<IStore<Port>>(), transient.Invoke<IStore<Port>>());
    }

    [Fact]
    public void Class_CanBeItsOwnService()
    {
        _injector.ProvideTransient(typeof(IStore<>), typeof(Store<>));
        _injector.ProvideTransient(typeof(Outlet<>), typeof(Outlet<>));

        Assert.IsType<Store<Guid>>(_injector.Invoke<Outlet<Guid>>().Store);
    }

    [Fact]
    public void TypeArguments_AreMatchedByShape_AndReachOtherOpenGenerics()
    {
        _injector.ProvideTransient(typeof(IStore<>), typeof(Store<>));
        _injector.ProvideTransient(typeof(IMap<,>), typeof(ListMap<,>));

        Assert.IsType<Store<Region[]>>(Assert.IsType<ListMap<Region, string>>(_injector.Invoke<IMap<string, List<Region>>>()).Store);
        Assert.False(_injector.Has<IMap<string, Region>>());
    }

    [Theory]
    [InlineData(false, false, false)]
    [InlineData(false, false, true)]
    [InlineData(false, true, false)]
    [InlineData(false, true, true)]
    [InlineData(true, false, false)]
    [InlineData(true, false, true)]
    [InlineData(true, true, false)]
    [InlineData(true, true, true)]
    public void ClosedRegistration_WinsWhicheverComesFirst(bool isOpenFirst, bool isOpenInAModule, bool isClosedInAModule)
    {
        Action<Injector> open = i => i.Provide(typeof(IStore<>), typeof(Store<>)), closed = i => i.Provide<IStore<Port>, Special>();
        (Action<Injector> Register, bool IsModule)[] steps = [(open, isOpenInAModule), (closed, isClosedInAModule)];
        foreach (var (register, isModule) in isOpenFirst ? steps : steps.Reverse())
        {
            if (isModule)
            {
                _injector.Use(register == open ? "open" : "closed", register);
            }
            else
            {
                register(_injector);
            }
        }

        Assert.IsType<Special>(Assert.Single(_injector.InvokeAll<IStore<Port>>()));
        Assert.IsType<Store<Mailer>>(_injector.Invoke<IStore<Mailer>>());
        Assert.Throws<DuplicateServiceException>(() => closed(_injector));
    }

    [Fact]
    public void ClosedRegistration_WinsWithinOneModule()
    {
        _injector.Use(module =>
        {
            module.Provide<IStore<Port>, Special>();
            module.Provide(typeof(IStore<>), typeof(Store<>));
            module.Provide<IStore<Mailer>, Memory<Mailer>>();
        });

        Assert.IsType<Special>(Assert.Single(_injector.InvokeAll<IStore<Port>>()));
        Assert.IsType<Memory<Mailer>>(Assert.Single(_injector.InvokeAll<IStore<Mailer>>()));
    }

    [Fact]
    public void LateClosedRegistration_KeepsDecoratorsAndRebuildsUsers()
    {
        _injector.Provide(typeof(IStore<>), typeof(Store<>));
        _injector.Decorate(typeof(IStore<>), typeof(Logged<>));
        _injector.Provide<Takes<IStore<Port>>>();
        var first = Assert.IsType<Store<Port>>(((Logged<Port>)_injector.Invoke<Takes<IStore<Port>>>().Value).Inner);
        using var clone = _injector.Clone();

        _injector.Provide<IStore<Port>, Special>();
        clone.Provide<IStore<Port>, Special>();

        Assert.All([_injector, clone], injector => Assert.IsType<Special>(Assert.IsType<Logged<Port>>(injector.Invoke<Takes<IStore<Port>>>().Value).Inner));
        _injector.Dispose();
        Assert.Equal(1, first.Disposals);
    }

    [Fact]
    public void ClosedRegistrationUnderAnOverride_AppearsWhenThatEnds()
    {
        _injector.Provide(typeof(IStore<>), typeof(Store<>));
        using (_injector.Override<IStore<Port>, Memory<Port>>())
        {
            _injector.Provide<IStore<Port>, Special>();
            Assert.IsType<Memory<Port>>(_injector.Invoke<IStore<Port>>());
        }

        Assert.IsType<Special>(_injector.Invoke<IStore<Port>>());
    }

    [Fact]
    public void SecondOpenGeneric_IsADuplicateUnlessItIsTheSame()
    {
        _injector.Provide(typeof(IStore<>), typeof(Store<>));
        _injector.Provide(typeof(IStore<>), typeof(Store<>));

        Assert.Single(_injector.InvokeAll<IStore<Port>>());
        Assert.Throws<DuplicateServiceException>(() => _injector.Provide(typeof(IStore<>), typeof(Memory<>)));
        Assert.Throws<DuplicateServiceException>(() => _injector.ProvideScoped(typeof(IStore<>), typeof(Store<>)));
    }

    [Fact]
    public async Task ClosedType_HasHealthHooksValidationAndAPlaceInTheGraph()
    {
        using var bare = new Injector();
        bare.Provide(typeof(IStore<>), typeof(Store<>));
        _injector.Provide(typeof(IStore<>), typeof(Store<>));
        var store = (Store<Port>)_injector.Invoke<IStore<Port>>();

        Assert.Matches(@"^IStore<\w+> -> Db$", string.Join(" -> ", Assert.Single((await bare.ValidateAsync(runProviders: false, Token)).Problems).Path));
        Assert.Equal(["IStore<Port>"], (await _injector.HealthCheckAsync(Token)).Entries.Keys);
        var service = _injector.Explain().Services.Single(service => service.Name == "IStore<Port>");
        Assert.Equal(("OpenGenericTests.cs", "Db"), (Path.GetFileName(service.File), Assert.Single(service.Dependencies).Name));
        Assert.True((await _injector.ShutdownAsync(Token)).Succeeded);
        Assert.Equal(1, store.Disposals);
    }

    [Fact]
    public void ClosedTypeThatWasNotSeen_IsAnErrorThatSaysHowToAddIt()
    {
        _injector.Use(module => module.ProvideScoped(typeof(IStore<>), typeof(Store<>)));
        using var clone = _injector.Clone();
        using var scope = clone.CreateScope();
        var invoke = typeof(OpenGenericTests).GetMethod(nameof(InvokeStore), System.Reflection.BindingFlags.NonPublic | System.Reflection.BindingFlags.Static)!
            .MakeGenericMethod(typeof(Uri)).CreateDelegate<Func<Injector, object>>();

        var message = Assert.Throws<ServiceNotFoundException>(() => invoke(scope)).Message;

        Assert.Contains("IStore<> is an open generic at ", message);
        Assert.Contains("ProvideScoped<IStore<Uri>, Store<...>>()", message);
        Assert.DoesNotContain("open generic", Assert.Throws<ServiceNotFoundException>(() => scope.Invoke<IStore<Port>>("named")).Message);
    }

    [Fact]
    public void ClosedTypesGivenByTypeof_AreOrdinaryCalls()
    {
#pragma warning disable CA2263 // The form that a program for Microsoft's container may have.
        _injector.Provide(typeof(IStore<Port>), typeof(Special));
        _injector.Decorate(typeof(IStore<Port>), typeof(Logged<Port>));
#pragma warning restore CA2263

        Assert.IsType<Special>(Assert.IsType<Logged<Port>>(_injector.Invoke<IStore<Port>>()).Inner);
    }

    private static IStore<T> InvokeStore<T>(Injector injector) => injector.Invoke<IStore<T>>();

    internal sealed class Store<T>(Db db) : IStore<T>, IHealthChecker, IDisposable
    {
        public Db Db => db;

        public int Disposals { get; private set; }

        public ValueTask<HealthCheckResult> CheckHealthAsync(CancellationToken cancellationToken) => new(HealthCheckResult.Healthy());

        public void Dispose() => Disposals++;
    }

    internal sealed class Memory<T> : IStore<T>;

    internal sealed class Special : IStore<Port>;

    internal sealed record Logged<T>(IStore<T> Inner) : IStore<T>;

    internal sealed record Outlet<T>(IStore<T> Store);

    internal sealed record ListMap<TItem, TKey>(IStore<TItem[]> Store) : IMap<TKey, List<TItem>>;
}
