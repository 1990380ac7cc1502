namespace Do.Tests.Validation;

public sealed class TrialTests
{
    private readonly Log _log = new();

    [Fact]
    public async Task Validating_StopsWhatItBuiltAndLeavesTheInjectorUntouched()
    {
        var injector = new Injector();
        injector.ProvideValue("value", new Resource(_log, "value")).Owned();
        injector.Resource(_log, "db", "value");
        injector.Resource(_log, Lifetime.Scoped, "repo", "db");
        injector.Resource(_log, Lifetime.Transient, "query", "repo");
        injector.Seal();

        Assert.True((await injector.Validate()).IsValid);

        Assert.Equal("query, repo, db", _log.ToString());
        Assert.Same(injector.Invoke<Resource>("value"), Assert.Single(injector.GetBuilt<Resource>()));
    }

    [Fact]
    public async Task FailedTrial_DoesNotMakeTheInjectorUnhealthy()
    {
        var injector = new Injector();
        injector.Provide<Db>(_ => throw new IOException());

        Assert.False((await injector.Validate()).IsValid);
        Assert.Empty((await injector.HealthCheckAsync(Token)).Entries);
    }

    [Fact]
    public async Task Observer_HearsNothing()
    {
        var injector = Chain(new() { Observer = new Listener(_log) });

        await injector.Validate();
        Assert.Empty(_log);

        injector.Invoke<Db>();
        Assert.NotEmpty(_log);
    }

    [Fact]
    public async Task Override_IsValidatedInPlaceOfTheOriginal()
    {
        var injector = new Injector();
        injector.Provide<Db>(_ => throw new IOException());
        using var scope = injector.CreateScope();
        scope.Override(_ => new Db());

        Assert.True((await scope.Validate()).IsValid);
        Assert.False((await injector.Validate()).IsValid);
    }

    [Fact]
    public async Task Cancellation_StopsTheProviderAndShutsTheCloneDown()
    {
        var (injector, pause) = (new Injector(), new Pause());
        injector.Resource(_log, "db");
        injector.Provide(async (_, token) =>
        {
            await pause.WaitAsync().WaitAsync(token);
            return new Clock();
        });
        injector.Resource(_log, "never");
        using var cancel = new CancellationTokenSource();

        var validation = injector.ValidateAsync(cancellationToken: cancel.Token);
        await pause.Reached;
        await cancel.CancelAsync();

        await Assert.ThrowsAnyAsync<OperationCanceledException>(validation.Guarded);
        Assert.Equal("db", _log.ToString());
    }

    [Fact]
    public async Task AfterShutdown_Throws()
    {
        var injector = Chain();
        await injector.DisposeAsync();

        await Assert.ThrowsAsync<ObjectDisposedException>(() => injector.Validate());
    }

    private sealed class Listener(Log log) : InjectorObserver
    {
        public override void OnBuilt(string service, TimeSpan duration) => log.Enqueue(service);
    }
}
