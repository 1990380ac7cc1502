namespace Do.Wiring.Tests;

/// <summary>What validation finds without running a provider.</summary>
public sealed class DeclaredDependencyTests : IDisposable
{
    internal static readonly NamedKey<Db> Anonymous = Key<Db>.Unique();
    private static readonly NamedKey<Db> _replica = "replica";

    private readonly Injector _injector = new();

    public void Dispose() => _injector.Dispose();

    [Fact]
    public async Task SoundGraph_IsCheckedWithoutBuildingAnything()
    {
        _injector.Provide<Db>(_ => throw new NotSupportedException("No database here."));
        _injector.Provide<IRepo, SqlRepo>();
        _injector.Provide(async (i, token) => new Api(await i.InvokeAsync<IRepo>(token)));
        _injector.Provide(i => (i.TryInvoke<Mailer>(out _), i.InvokeAll<Port>(), i.Defer<Api>()));
        _injector.Provide<Takes<Mailer?>>();

        var report = await ValidateAsync();

        Assert.Empty(report.Problems);
        Assert.Empty(report.Unchecked);
    }

    [Fact]
    public async Task MissingServices_AreFoundForWiredProvidersAndLambdas()
    {
        _injector.Provide<SqlRepo>();
        _injector.Provide<Takes<Func<Mailer>>>();
        _injector.ProvideScoped(i => new Api(i.Invoke<IRepo>()));
        _injector.ProvideTransient("async", async (i, token) => await i.InvokeAsync<Port>(token));

        Assert.Equal(["Api -> IRepo", "Port \"async\" -> Port", "SqlRepo -> Db", "Takes<Func<Mailer>> -> Mailer"], await PathsAsync<ServiceNotFoundException>());
    }

    [Fact]
    public async Task ConstantAndStaticKeys_AreDeclared()
    {
        _injector.ProvideValue(Anonymous, new Db());
        _injector.Provide(i => new SqlRepo(i.Invoke(Anonymous)));
        _injector.Provide(i => new[] { i.Invoke<Db>("text"), i.Invoke(Key<Db>.Named(Region.West)), i.Invoke(_replica) });

        Assert.Equal(["Db[] -> Db \"replica\"", "Db[] -> Db \"text\"", "Db[] -> Db Region.West"], await PathsAsync<ServiceNotFoundException>());
        Assert.Empty((await ValidateAsync()).Unchecked);
    }

    [Fact]
    public async Task OverridesAndDecorators_AreDeclared()
    {
        _injector.Provide<IRepo, FakeRepo>();
        _injector.Provide<Mailer>();
        _injector.ProvideValue(new Port(1));
        _injector.Override<IRepo, SqlRepo>();
        _injector.Override(i => new Port(i.Invoke<int>()));
        _injector.Decorate<Mailer>((i, _) => i.Invoke<Mailer>("other"));

        Assert.Equal(["IRepo -> Db", "Mailer -> Mailer \"other\"", "Port -> int"], await PathsAsync<ServiceNotFoundException>());
    }

    [Fact]
    public async Task Cycle_IsFoundUnlessItIsDeferred()
    {
        _injector.Provide<Api>();
        _injector.Provide<IRepo>(i => i.Invoke<Api>().Repo);
        _injector.Provide<Takes<Lazy<Db>>>();
        _injector.Provide(i => i.Invoke<Takes<Lazy<Db>>>() is null ? new Db() : new Db());

        Assert.Equal(["Api -> IRepo -> Api"], await PathsAsync<CircularDependencyException>());
    }

    [Fact]
    public async Task CaptiveDependency_IsFound()
    {
        _injector.Provide<Api>();
        _injector.ProvideTransient<IRepo>(i => new SqlRepo(i.Invoke<Db>()));
        _injector.ProvideScoped<Db>();

        Assert.Equal(["Api -> IRepo -> Db"], await PathsAsync<LifetimeMismatchException>());
    }

    [Fact]
    public async Task ConditionalInvoke_IsNoEagerBuild()
    {
        var isWanted = Token.IsCancellationRequested;
        _injector.Provide<Db>(_ => throw new NotSupportedException("No database here."));
        _injector.Provide<IRepo>(i => isWanted ? new SqlRepo(i.Invoke<Db>()) : new FakeRepo());

        Assert.Empty((await ValidateAsync()).Unchecked);
        Assert.IsType<FakeRepo>(await _injector.InvokeAsync<IRepo>(Token).Guarded());
    }

    [Fact]
    public async Task InjectorThatIsUsedInAnyOtherWay_LeavesTheProviderUnchecked()
    {
        var (name, root) = (Token.ToString()!, _injector);
        _injector.Provide("handed on", i => Make(i));
        _injector.Provide("method", Make);
        _injector.Provide("run-time name", i => i.Invoke<Db>(name));
        _injector.Provide("nested", i => new Lazy<Db>(() => i.Invoke<Db>()).Value);
        _injector.Provide("tagged", i => i.InvokeAll<Db>("tag")[0]);
        _injector.Provide("captured", _ => root.Invoke<Db>());

        var report = await ValidateAsync();

        Assert.Empty(report.Problems);
        Assert.Equal(6, report.Unchecked.Count);
    }

    [Fact]
    public async Task ConstructorThatTakesTheInjector_IsUncheckedBeyondItsOtherParameters()
    {
        _injector.Provide<Tuple<Injector, Db>>();

        Assert.Equal(["Tuple<Injector, Db> -> Db"], await PathsAsync<ServiceNotFoundException>());
        Assert.Equal(["Tuple<Injector, Db>"], (await ValidateAsync()).Unchecked);
    }

    [Fact]
    public void Explain_ShowsTheUsersFile()
    {
        _injector.Provide<Db>();

        Assert.Contains($"{nameof(DeclaredDependencyTests)}.cs", _injector.Explain().ToJson());
    }

    private static Db Make(Injector injector) => injector.Invoke<Db>();

    private Task<ValidationReport> ValidateAsync() => _injector.ValidateAsync(runProviders: false, Token);

    private async Task<List<string>> PathsAsync<TError>()
        where TError : InjectorException =>
        [.. (await ValidateAsync()).Problems.Select(problem => string.Join(" -> ", Assert.IsType<TError>(problem).Path)).Order(StringComparer.Ordinal)];
}
