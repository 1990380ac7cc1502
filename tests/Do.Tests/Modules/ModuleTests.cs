namespace Do.Tests;

public class ModuleTests
{
    private readonly Injector _injector = new();

    [Fact]
    public void ModuleImportedTwice_LoadsOnce()
    {
        _injector.Use("a", i => i.Provide("a", v => new Repo(v.Invoke<Db>())), new DbModule());
        _injector.Use("b", i =>
        {
            i.Use(new DbModule());
            i.Provide("b", v => new Repo(v.Invoke<Db>()));
        });

        Assert.Same(_injector.Invoke<Repo>("a").Db, _injector.Invoke<Repo>("b").Db);
    }

    [Fact]
    public void PlainDelegates_AreModules()
    {
        Action<Injector>[] modules = [AddClock, i => i.ProvideValue(1), i => i.ProvideValue(2L)];
        _injector.Use(AddClock);
        foreach (var module in modules)
        {
            _injector.Use(module);
        }

        Assert.True(_injector.InModule(nameof(AddClock)).Has<Clock>() && _injector.Has<int>() && _injector.Has<long>());

        static void AddClock(Injector injector) => injector.Provide(_ => new Clock());
    }

    [Fact]
    public void ImportCycle_AndSharedName_AreErrorsThatNameThem()
    {
        var a = new Importing("a");
        a.Modules.Add(new Importing("b") { Modules = { a } });
        _injector.Use(new DbModule());

        Assert.Contains("\"a\" -> \"b\" -> \"a\"", Assert.Throws<CircularDependencyException>(() => _injector.Use(a)).Message);
        var message = Assert.Throws<DuplicateServiceException>(() => _injector.Use(new Importing("db"))).Message;
        Assert.Contains("DbModule and ", message);
        Assert.Contains("Importing", message);
    }

    [Fact]
    public void ModuleThatUsesItself_IsACycle()
    {
        DelegateModule? module = null;
        module = new("self", i => i.Use(module!));

        Assert.Throws<CircularDependencyException>(() => _injector.Use(module));
    }

    [Theory]
    [InlineData(Lifetime.Singleton)]
    [InlineData(Lifetime.Scoped)]
    [InlineData(Lifetime.Transient)]
    public void EachModule_HasItsOwnPrivateService(Lifetime lifetime)
    {
        _injector.ProvideValue("app");
        _injector.ProvideTransient("shared", i => new Box(i.Invoke<string>()));
        foreach (var name in new[] { "a", "b" })
        {
            _injector.Use(name, module =>
            {
                module.Provide<string>(lifetime, default, _ => name).Private();
                module.Provide<Box>(lifetime, name, i => new(i.Invoke<string>(), i.Invoke<Box>("shared").Items[0]));
            });
        }

        foreach (var scope in new[] { _injector.CreateScope(), _injector.CreateScope(), _injector.Clone().CreateScope() })
        {
            Assert.Equal(["app"], scope.Invoke<Box>("shared").Items);
            Assert.Equal(["a", "app"], scope.Invoke<Box>("a").Items);
            Assert.Equal(["b", "app"], scope.Invoke<Box>("b").Items);
            Assert.Equal(["app"], scope.InvokeAll<string>());
        }
    }

    [Fact]
    public void HiddenServices_GiveErrorsThatNameTheModule()
    {
        _injector.Use(new DbModule());
        _injector.Use("orders", i => i.Provide(v => new Repo(v.Invoke<Db>())));

        Assert.Contains("Port is private to the module \"db\"", Assert.Throws<ServiceNotFoundException>(() => _injector.Invoke<Port>()).Message);
        Assert.Contains("Add \"db\" to the imports of \"orders\"", Assert.Throws<ServiceNotFoundException>(_injector.Invoke<Repo>).Message);
        Assert.False(_injector.Has<Port>());
    }

    [Fact]
    public async Task PrivateServices_AreStartedCheckedAndStopped()
    {
        var log = new Log();
        _injector.Use("m", i => i.Resource(log, "db").Private().Eager().WithHealthCheck((_, _) => throw new IOException()));

        await _injector.StartAsync(Token);

        Assert.Equal(["Resource \"db\" (in \"m\")"], (await _injector.HealthCheckAsync(Token)).Entries.Keys);
        Assert.Single(_injector.Shutdown().Entries);
    }

    [Fact]
    public void FailedModule_RegistersNothing_AndCanBeTriedAgain()
    {
        _injector.ProvideValue("app");
        var clashes = true;
        var module = new DelegateModule("m", i =>
        {
            i.ProvideValue(1);
            i.Decorate<string>((_, inner) => inner + "+");
            _ = clashes ? i.ProvideValue("clash") : null;
        });

        Assert.Throws<DuplicateServiceException>(() => _injector.Use(module));
        Assert.False(_injector.Has<int>());
        Assert.Equal("app", _injector.Invoke<string>());
        clashes = false;
        _injector.Use(module);
        Assert.Equal((1, "app+"), (_injector.Invoke<int>(), _injector.Invoke<string>()));
    }

    [Fact]
    public void PrivateService_CanBeOverridden()
    {
        _injector.Use(new DbModule());
        Assert.Equal([new Port(5432)], _injector.Invoke<Box>().Items);

        using (_injector.InModule("db").OverrideValue(new Port(1)))
        {
            Assert.Equal([new Port(1)], _injector.Invoke<Box>().Items);
            Assert.False(_injector.Has<Port>());
        }

        Assert.Equal([new Port(5432)], _injector.Invoke<Box>().Items);
        Assert.Contains("Loaded: \"db\"", Assert.Throws<InjectorException>(() => _injector.InModule("dv")).Message);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void WholeModule_CanBeReplaced(bool onClone)
    {
        _injector.Use("orders", i => i.Provide(v => new Repo(v.Invoke<Db>())), new DbModule());
        var injector = onClone ? _injector.Clone() : _injector;
        injector.Invoke<Repo>();
        var fake = new Db();

        injector.ReplaceModule(new DelegateModule("db", i => i.ProvideValue(fake)));
        injector.Use(new DbModule());

        Assert.Same(fake, injector.Invoke<Repo>().Db);
        Assert.False(injector.Has<Box>());
        Assert.Equal(onClone, _injector.Has<Box>());
        Assert.Throws<InjectorException>(() => injector.ReplaceModule(new Importing("unknown")));
    }

    [Fact]
    public void ReplacedModule_TakesOnlyItsOwnDecoratorsAway()
    {
        _injector.ProvideValue("app");
        _injector.Use("m", i => i.Decorate<string>((_, inner) => inner + "+m"));
        _injector.Decorate<string>((_, inner) => inner + "+own");
        Assert.Equal("app+m+own", _injector.Invoke<string>());

        using (_injector.OverrideValue("fake"))
        {
            _injector.ReplaceModule(new Importing("m"));
        }

        Assert.Equal("app+own", _injector.Invoke<string>());
    }

    private sealed class DbModule : IModule
    {
        public string Name => "db";

        public void Register(Injector injector)
        {
            injector.ProvideValue(new Port(5432)).Private();
            injector.Provide(_ => new Db());
            injector.Provide(i => new Box(i.Invoke<Port>()));
        }
    }

    private sealed class Importing(string name) : IModule
    {
        public string Name => name;

        public List<IModule> Modules { get; } = [];

        public IEnumerable<IModule> Imports => Modules;

        public void Register(Injector injector)
        {
        }
    }
}
