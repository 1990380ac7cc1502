namespace Do.Tests;

/// <summary>What the report and the observer say of a shutdown.</summary>
public class ReportTests
{
    private readonly Log _log = [];

    [Fact]
    public void FailuresInScopes_NameTheNearestScopeThatHasAName()
    {
        var injector = new Injector();
        injector.ProvideScoped(_ => new OnDispose(() => throw new IOException("Disk full.")));
        injector.ProvideValue(new OnShutdown(_ => throw new IOException("Gone.")));
        injector.CreateScope("north").Invoke<OnDispose>();
        injector.CreateScope("south").CreateScope().Invoke<OnDispose>();

        var report = injector.Shutdown();

        Assert.Equal(["south", "north", null], report.Entries.Select(entry => entry.ScopeName));
        Assert.Equal(
            """
            OnDispose (in the scope "south"): Disk full.
            OnDispose (in the scope "north"): Disk full.
            OnShutdown: Gone.
            """,
            report.ToString(),
            ignoreLineEndingDifferences: true);
        Assert.Contains("OnDispose (in the scope \"north\")", Assert.Throws<AggregateException>(report.ThrowIfFailed).Message);
    }

    [Fact]
    public void FailureInADisposedScope_NamesItToo()
    {
        var injector = new Injector();
        injector.ProvideScoped(_ => new OnDispose(() => throw new IOException()));
        var scope = injector.CreateScope("north");
        scope.Invoke<OnDispose>();

        Assert.Throws<IOException>(scope.Dispose);

        Assert.Equal("north", Assert.Single(scope.Shutdown().Entries).ScopeName);
    }

    [Theory]
    [InlineData(Closing.Shutdown)]
    [InlineData(Closing.Dispose)]
    [InlineData(Closing.DisposeAsync)]
    public async Task Observer_HearsOfEachStopBeforeItBegins_AndCannotPreventIt(Closing way)
    {
        var injector = new Injector(new() { Observer = new Observer(_log) });
        injector.Provide(_ => new Db());
        injector.Provide(i => new Resource(_log, "dispose", i.Invoke<Db>()));
        injector.ProvideScoped(_ => new Everything(_log));
        injector.Invoke<Resource>();
        var scope = injector.CreateScope();
        scope.Invoke<Everything>();

        await way.CloseAsync(scope);
        await way.CloseAsync(injector);

        Assert.Equal("stopping Everything, shutdown, disposeAsync, stopped Everything, stopping Resource, dispose, stopped Resource", _log.ToString());
    }

    private sealed class Observer(Log log) : InjectorObserver
    {
        public override void OnStopping(string service)
        {
            log.Enqueue($"stopping {service}");
            throw new IOException();
        }

        public override void OnStopped(ShutdownEntry entry) => log.Enqueue($"stopped {entry.Service}");
    }
}
