using Microsoft.Extensions.Configuration;

namespace Do.Hosting.Tests;

public sealed class ModuleCatalogTests : IDisposable
{
    private readonly Injector _injector = new();
    private readonly ModuleCatalog _catalog = new ModuleCatalog()
        .Add(new DelegateModule("clock", injector => injector.Provide(_ => new Clock())))
        .Add("reports", _ => new DelegateModule("reports", injector => injector.Provide(_ => new Box()), new Store("default", 0)))
        .Add("store", settings => new Store(settings.Required("Path"), settings.Optional("Ratio", 0.5)));

    static ModuleCatalogTests()
    {
        Environment.SetEnvironmentVariable("DO_TESTS_WORD", "hunter2");
        Environment.SetEnvironmentVariable("DO_TESTS_DOLLARS", "$$ $DO_TESTS_WORD");
        Environment.SetEnvironmentVariable("DO_TESTS_OFF", "false");
    }

    public void Dispose() => _injector.Dispose();

    [Fact]
    public void Section_ChoosesModulesAndGivesEachItsSettings()
    {
        Use("STORE:path=/data", "store:RATIO=1.25");

        Assert.Equal(("/data", 1.25), (_injector.Invoke<string>(), _injector.Invoke<double>()));
        Assert.False(_injector.Has<Clock>());
    }

    [Theory]
    [InlineData("clock=", true)]
    [InlineData("clock=True", true)]
    [InlineData("clock:Enabled=true", true)]
    [InlineData("clock=false", false)]
    [InlineData("clock:enabled=FALSE", false)]
    [InlineData("clock=$DO_TESTS_OFF", false)]
    public void Switch_DecidesWhetherAModuleIsLoaded(string setting, bool isLoaded)
    {
        Use(setting, "store=false", "store:Path=$DO_TESTS_UNSET");

        Assert.Equal(isLoaded, _injector.Has<Clock>());
    }

    [Theory]
    [InlineData("$DO_TESTS_WORD", "hunter2")]
    [InlineData("${DO_TESTS_WORD}x;$DO_TESTS_WORD;", "hunter2x;hunter2;")]
    [InlineData("$$DO_TESTS_WORD", "$DO_TESTS_WORD")]
    [InlineData("$$$DO_TESTS_WORD", "$hunter2")]
    [InlineData("$${x}", "${x}")]
    [InlineData("$5 or 5$", "$5 or 5$")]
    [InlineData("$DO_TESTS_DOLLARS", "$$ $DO_TESTS_WORD")]
    public void Dollars_ReadTheEnvironmentOnce(string written, string read)
    {
        Use($"store:Path={written}");

        Assert.Equal(read, _injector.Invoke<string>());
    }

    [Fact]
    public void NestedSettings_AreExpandedAndKeepTheirPaths()
    {
        IConfigurationSection? hosts = null;
        _catalog.Add("list", settings =>
        {
            hosts = settings.Section.GetSection("Hosts");
            return new DelegateModule("list", _ => { });
        });

        Use("list:Hosts:0=$DO_TESTS_WORD", "list:Hosts:1=b");

        Assert.Equal(["App:Modules:list:Hosts:0=hunter2", "App:Modules:list:Hosts:1=b"], hosts!.GetChildren().Select(host => $"{host.Path}={host.Value}"));
    }

    [Theory]
    [InlineData("stor:Path=hunter2", "stor\" names no module", "\"clock\", \"reports\", \"store\"")]
    [InlineData("0=hunter2", "0\" names no module", "not as a list")]
    [InlineData("store=hunter2", "store\" does not say", "true or false")]
    [InlineData("store:Other=hunter2", "store:Path\" is missing", "Give it a value")]
    [InlineData("store:Path= ", "store:Path\" is missing", "Give it a value")]
    [InlineData("store:Path:0=hunter2", "store:Path\" has settings below", "single value")]
    [InlineData("store:Path=hunter2 $DO_TESTS_UNSET", "store:Path\" reads", "DO_TESTS_UNSET")]
    [InlineData("store:Path=pass$hunter2", "store:Path\" reads", "write $$")]
    [InlineData("store:Path=${hunter2", "store:Path\" has a ${", "${NAME}")]
    [InlineData("store:Path=x|store:Ratio=$DO_TESTS_WORD", "store:Ratio\" is not a valid double", "1234.5")]
    [InlineData("store:Path=x|store:Ratio=1,5", "store:Ratio\" is not a valid double", "1234.5")]
    public void BadSetting_IsNamedByItsPathWithoutItsValueAndLoadsNothing(string settings, string cause, string remedy)
    {
        var error = Assert.Throws<InjectorException>(() => Use(["clock=true", .. settings.Split('|')]));

        Assert.Contains($"\"App:Modules:{cause}", error.Message);
        Assert.Contains(remedy, error.Message);
        Assert.DoesNotContain("hunter2", $"{error}");
        Assert.False(_injector.Has<Clock>());
    }

    [Fact]
    public void TypedSettings_TakeAnySpellingOfTheSameNumberAndGuessNothing()
    {
        ModuleSettings? settings = null;
        _catalog.Add("typed", given =>
        {
            settings = given;
            return new DelegateModule("typed", _ => { });
        });

        Use("typed:Whole=587.0", "typed:Exponent=45e-1", "typed:Time=00:00:30", "typed:Bare=30", "typed:Blank=");

        Assert.Equal((587, 4.5m, 7), (settings!.Required<int>("Whole"), settings.Required<decimal>("Exponent"), settings.Optional("Blank", 7)));
        Assert.Equal(TimeSpan.FromSeconds(30), settings.Required<TimeSpan>("Time"));
        Assert.Throws<InjectorException>(() => settings.Required<int>("Exponent"));
        Assert.Throws<InjectorException>(() => settings.Required<TimeSpan>("Bare"));
    }

    [Fact]
    public void MissingSection_IsAnError() => Assert.Contains("no modules under \"App:Modules\"", Assert.Throws<InjectorException>(() => Use()).Message);

    [Fact]
    public void ConfiguredModule_WinsOverAnImportersInstanceOfIt()
    {
        Use("reports=true", "store:Path=/data");

        Assert.Equal("/data", _injector.Invoke<string>());
        Assert.True(_injector.Has<Box>());
    }

    [Fact]
    public void SettingsOfAModuleThatIsLoadedAlready_AreNotIgnored()
    {
        _injector.Use(new Store("early", 0));

        Assert.Contains("loaded already", Assert.Throws<InjectorException>(() => Use("store:Path=/data")).Message);
    }

    [Theory]
    [InlineData("STORE")]
    [InlineData("a:b")]
    [InlineData(" ")]
    public void NameThatConfigurationCannotTellApart_IsRefused(string name) =>
        Assert.Throws<ArgumentException>(() => _catalog.Add(name, _ => new Store("", 0)));

    private void Use(params string[] settings)
    {
        var pairs = settings.Select(setting => setting.Split('=', 2)).ToDictionary(parts => $"App:Modules:{parts[0]}", string? (parts) => parts[1]);
        _injector.Use(_catalog, new ConfigurationBuilder().AddInMemoryCollection(pairs).Build().GetSection("App:Modules"));
    }

    private sealed class Store(string path, double ratio) : IModule
    {
        public string Name => "store";

        public void Register(Injector injector) => _ = (injector.ProvideValue(path), injector.ProvideValue(ratio));
    }
}
