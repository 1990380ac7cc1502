namespace Do.Tests.Validation;

public sealed class DeclaredTests
{
    [Fact]
    public async Task WithoutProviders_NothingRunsAndOpaqueServicesAreUnchecked()
    {
        var (injector, runs) = (new Injector(), 0);
        Clock Build(Injector _)
        {
            runs++;
            return new();
        }

        injector.Provide(Build);
        injector.Alias<IClock, Clock>();
        injector.ProvideValue(new Db());
        injector.ProvideValue(new Port(80));
        injector.Decorate<Port>((_, inner) => inner);
        injector.ProvidePlaceholder<Box>();

        var report = await injector.Validate(runProviders: false);

        Assert.True(report.IsValid);
        Assert.Equal(["Clock", "Port"], report.Unchecked);
        Assert.EndsWith("Unchecked: Clock, Port.", report.ToString());
        Assert.Equal(0, runs);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task BrokenAliases_GiveTheErrorsThatInvokeThrows(bool runProviders)
    {
        var injector = new Injector();
        injector.Alias<Db, Db>("a", "b");
        injector.Alias<Db, Db>("b", "gone");
        injector.Alias<Db, Db>("c", "gone");
        injector.Alias<Db, Db>("entry", "x");
        injector.Alias<Db, Db>("x", "y");
        injector.Alias<Db, Db>("y", "x");

        var report = await injector.Validate(runProviders);

        Assert.Equal(["ServiceNotFound: a b gone", "CircularDependency: entry x y x"], report.Summary());
        Assert.Equal(Record.Exception(() => injector.Invoke<Db>("a"))!.Message, report.Problems[0].Message);
        Assert.Equal(Record.Exception(() => injector.Invoke<Db>("entry"))!.Message, report.Problems[1].Message);
    }

    [Fact]
    public async Task FaultThatIsBothRunIntoAndDeclared_IsOneProblem()
    {
        var injector = new Injector();
        injector.Alias<Db, Db>("x", "y");
        injector.Alias<Db, Db>("y", "x");
        injector.Alias<IClock, Clock>();
        injector.Provide(i => new Repo(i.Invoke<Db>("y")));
        injector.Provide(i => new Box(i.Invoke<IClock>()));

        Assert.Equal(["CircularDependency: Repo y x y", "ServiceNotFound: Box IClock Clock"], (await injector.Validate()).Summary());
    }

    [Fact]
    public async Task AliasInAModule_SeesWhatTheModuleSees()
    {
        var injector = new Injector();
        injector.Use("time", module =>
        {
            module.ProvideValue(new Clock()).Private();
            module.Alias<IClock, Clock>("inside");
        });
        injector.Alias<IClock, Clock>("outside");

        Assert.Equal(["ServiceNotFound: outside Clock"], (await injector.Validate(runProviders: false)).Summary());
    }

    [Fact]
    public async Task ScopeDecoratingAParentsBrokenAlias_NamesItOnce()
    {
        var injector = new Injector();
        injector.Alias<IClock, Clock>();
        using var scope = injector.CreateScope();
        scope.Decorate<IClock>((_, inner) => inner);

        Assert.Equal(["ServiceNotFound: IClock Clock"], (await scope.Validate(runProviders: false)).Summary());
    }
}
