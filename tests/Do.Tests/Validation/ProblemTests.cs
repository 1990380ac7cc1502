namespace Do.Tests.Validation;

public sealed class ProblemTests
{
    private readonly Log _log = new();

    [Fact]
    public async Task SoundGraph_IsValid()
    {
        var report = await Chain().Validate();

        Assert.True(report.IsValid);
        Assert.Empty(report.Unchecked);
        Assert.Equal("Validation found no problems.", report.ToString());
        report.ThrowIfInvalid();
    }

    [Fact]
    public async Task SeveralFaults_AreEachReportedOnceWithTheirPaths()
    {
        var injector = new Injector();
        injector.Resource(_log, "api", "orders");
        injector.Resource(_log, "orders", "db");
        injector.Resource(_log, "billing", "db");
        injector.Resource(_log, "a", "b");
        injector.Resource(_log, "b", "c");
        injector.Resource(_log, "c", "a");
        injector.Resource(_log, "cache", "session");
        injector.Resource(_log, Lifetime.Scoped, "session");

        var report = await injector.Validate();

        Assert.False(report.IsValid);
        Assert.Equal(["ServiceNotFound: api orders db", "CircularDependency: a b c a", "LifetimeMismatch: cache session"], report.Summary());
        Assert.Equal(Assert.Throws<ServiceNotFoundException>(() => injector.Invoke<Resource>("api")).Message, report.Problems[0].Message);
    }

    [Theory]
    [InlineData(Lifetime.Singleton)]
    [InlineData(Lifetime.Scoped)]
    [InlineData(Lifetime.Transient)]
    public async Task LoopWithSeveralEntries_IsOneProblem(Lifetime lifetime)
    {
        var injector = new Injector();
        injector.Resource(_log, lifetime, "a", "b");
        injector.Resource(_log, lifetime, "b", "a");
        injector.Resource(_log, lifetime, "user", "b");
        injector.Resource(_log, lifetime, "self", "self");

        Assert.Equal(["CircularDependency: a b a", "CircularDependency: self self"], (await injector.Validate()).Summary());
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task ThrowingProvider_IsOneProblemAndRunsOnce(bool isAsync)
    {
        var (injector, runs, failure) = (new Injector(), 0, new IOException("refused"));
        injector.Resource(_log, "first", "db");
        Resource Fail() => throw (++runs == 1 ? failure : new IOException("again"));
        _ = isAsync ? injector.Provide<Resource>("db", (_, _) => Task.Run(Fail)) : injector.Provide<Resource>("db", _ => Fail());
        injector.Resource(_log, "second", "db");

        var report = await injector.Validate();

        Assert.Equal(["Provider: first db"], report.Summary());
        Assert.Same(failure, report.Problems[0].InnerException);
        Assert.Equal(1, runs);
    }

    [Fact]
    public async Task FailureThatADependentCatches_IsStillAProblem()
    {
        var injector = new Injector();
        injector.Provide(i => new Box(Record.Exception(() => i.Invoke<Db>())!));
        injector.Provide<Db>(_ => null!);

        Assert.Equal(["Provider: Db"], (await injector.Validate()).Summary());
    }

    [Fact]
    public async Task TransientOnScoped_IsAProblemOnlyForEachSingletonThatHoldsIt()
    {
        var injector = new Injector();
        injector.Resource(_log, Lifetime.Scoped, "session");
        injector.Resource(_log, Lifetime.Transient, "query", "session");
        Assert.True((await injector.Validate()).IsValid);

        injector.Resource(_log, "cache", "query");
        injector.Resource(_log, "index", "query");
        injector.Resource(_log, "api", "cache");
        injector.Resource(_log, Lifetime.Scoped, "page", "query");

        Assert.Equal(["LifetimeMismatch: cache query session", "LifetimeMismatch: index query session"], (await injector.Validate()).Summary());
    }

    [Fact]
    public async Task UnsuppliedPlaceholder_LeavesItsDependentsUnchecked()
    {
        var injector = new Injector();
        injector.ProvidePlaceholder<Db>();
        injector.ProvideTransient(i => new Api(i.Invoke<Repo>()));
        injector.ProvideScoped(i => new Repo(i.Invoke<Db>()));
        injector.ProvideScoped<Box>(i => throw new IOException("wrapped", Record.Exception(() => i.Invoke<Db>())));
        injector.ProvideScoped(_ => new Clock());

        var report = await injector.Validate();

        Assert.Empty(report.Problems);
        Assert.Equal(["Api", "Repo", "Box"], report.Unchecked);
    }

    [Fact]
    public async Task ScopeThatSuppliesThePlaceholder_IsCheckedInFull()
    {
        var injector = new Injector();
        injector.ProvidePlaceholder<Db>();
        injector.ProvideScoped(i => new Box(i.Invoke<Db>(), i.Invoke<Clock>()));
        using var scope = injector.CreateScope();
        scope.ProvideValue(new Db());

        var report = await scope.Validate();

        Assert.Equal(["ServiceNotFound: Box Clock"], report.Summary());
        Assert.Empty(report.Unchecked);
    }

    [Fact]
    public async Task SingletonOnPlaceholder_IsAMismatch()
    {
        var injector = new Injector();
        injector.ProvidePlaceholder<Db>();
        injector.Provide(i => new Repo(i.Invoke<Db>()));

        Assert.Equal(["LifetimeMismatch: Repo Db"], (await injector.Validate()).Summary());
    }

    [Fact]
    public async Task ScopesOwnRegistration_ServesScopedServicesButNotTheRootsSingletons()
    {
        var injector = new Injector();
        injector.Resource(_log, Lifetime.Transient, "query", "tenant");
        injector.Resource(_log, Lifetime.Scoped, "page", "query");
        using var scope = injector.CreateScope();
        scope.Resource(_log, "tenant");
        Assert.True((await scope.Validate()).IsValid);

        injector.Resource(_log, "cache", "query");

        Assert.Equal(["ServiceNotFound: cache query tenant"], (await scope.Validate()).Summary());
    }

    [Fact]
    public async Task PrivateServicesAndDecorators_AreRun()
    {
        var injector = new Injector();
        injector.Use("store", module =>
        {
            module.Provide(_ => new Db()).Private();
            module.Provide(i => new Box(i.Invoke<Db>(), i.Invoke<Port>())).Private();
        });
        injector.Provide(i => new Repo(i.Invoke<Db>()));
        injector.ProvideValue<IClock>(new Clock());
        injector.Decorate<IClock>((i, _) => i.Invoke<FakeClock>());

        var report = await injector.Validate();

        Assert.Equal(["Port", "Db", "FakeClock"], report.Problems.Select(problem => problem.Path[^1]));
        Assert.Contains("private to the module \"store\"", report.Problems[1].Message);
    }

    [Fact]
    public async Task SynchronousProvider_MayUseAsyncSingletonsAndScopedButNoAsyncTransient()
    {
        var injector = new Injector();
        injector.ProvideScoped(i => new Box(i.Invoke<Db>(), i.Invoke<Clock>()));
        injector.Provide((_, _) => Task.FromResult(new Db()));
        injector.ProvideScoped((_, _) => Task.FromResult(new Clock()));
        injector.Provide<Box>("eager", i => new Box(i.Invoke<FakeClock>()));
        injector.ProvideTransient((_, _) => Task.FromResult(new FakeClock()));

        Assert.StartsWith("FakeClock has an async provider", Assert.Single((await injector.Validate()).Problems).Message);
    }

    [Fact]
    public async Task ThrowIfInvalid_ThrowsOneProblemAsItIsAndListsSeveral()
    {
        var injector = new Injector();
        injector.Provide(i => new Repo(i.Invoke<Db>()));
        var one = await injector.Validate();
        injector.Provide(i => new Box(i.Invoke<Clock>()));
        var two = await injector.Validate();

        Assert.Same(one.Problems[0], Assert.Throws<ServiceNotFoundException>(one.ThrowIfInvalid));
        var error = Assert.Throws<InjectorException>(two.ThrowIfInvalid);
        Assert.StartsWith("Validation found 2 problems.", error.Message);
        Assert.All(two.Problems, problem => Assert.Contains(problem.Message, error.Message));
        Assert.Equal(two.Problems, Assert.IsType<AggregateException>(error.InnerException).InnerExceptions);
    }
}
