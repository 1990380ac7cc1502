namespace Do.Tests;

public class DisposalRaceTests
{
    private const int Runs = 10_000;

    private volatile Injector? _overridden;

    [Fact]
    public async Task OverrideWhileAScopeCloses_LeavesEachServiceDisposedOnce()
    {
        var overriding = OnThread(() => Enumerable.Range(0, Runs).Select(Override).Count(handle => handle is not null));
        var logs = await OnThread(() => Enumerable.Range(0, Runs).Select(Close).ToList());

        await overriding;
        Assert.All(logs, log => Assert.Equal("6, 5, 4, 3, 2, 1, 0", log));
    }

    [Fact]
    public async Task OverrideWhileAScopeCloses_ReachesAUserBeyondADisposedService()
    {
        using var root = new Injector();
        var scope = root.CreateScope();
        Task<Exception?>? late = null;
        root.ProvideValue(new Db());
        root.ProvideScoped<Resource>(i => new(new(), "between", i.Invoke<Db>()));
        root.ProvideScoped(i => Tuple.Create(i.Invoke<Resource>()));
        root.ProvideScoped(_ => new OnDispose(() =>
        {
            root.OverrideValue(new Db());
            late = OnThread(() => Record.Exception(() => scope.Invoke<Tuple<Resource>>()));
            late.Guarded().GetAwaiter().GetResult();
        }));
        scope.Invoke<OnDispose>();
        scope.Invoke<Tuple<Resource>>();

        scope.Dispose();

        Assert.IsType<ObjectDisposedException>(await late!);
    }

    [Fact]
    public async Task Shutdown_WaitsForAScopeThatItsOwnThreadDisposesLater()
    {
        var (root, log, release) = (new Injector(), new Log(), new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously));
        var (disposed, slow) = (root.CreateScope(), root.CreateScope());
        var shutdown = Task.CompletedTask;
        root.Provide(_ => new Resource(log, "root"));
        root.ProvideScoped(_ => new OnShutdown(_ => release.Task));
        root.ProvideScoped(_ => new OnDispose(() =>
        {
            release.SetResult();
            shutdown.Wait(200, Token);
            log.Enqueue("scope");
        }));
        root.Invoke<Resource>();
        slow.Invoke<OnShutdown>();
        disposed.Invoke<OnDispose>();

        shutdown = root.ShutdownAsync(Token);
        disposed.Dispose();

        await shutdown.Guarded();
        Assert.Equal("scope, root", log.ToString());
    }

    // A thread that slept would wake too late to meet the other.
    private void AwaitTurn(bool isToOverride)
    {
        for (var spinner = default(SpinWait); _overridden is not null != isToOverride; spinner.SpinOnce(sleep1Threshold: -1))
        {
            Token.ThrowIfCancellationRequested();
        }
    }

    private IDisposable Override(int run)
    {
        AwaitTurn(isToOverride: true);
        var handle = _overridden!.OverrideValue(new Db());
        _overridden = null;
        return handle;
    }

    private string Close(int run)
    {
        var (root, log) = (new Injector(), new Log());
        var scope = root.CreateScope();
        root.ProvideValue(new Db());
        foreach (var name in Enumerable.Range(0, 7).Select(n => $"{n}"))
        {
            root.ProvideScoped<Resource>(name, i => new(log, name, i.Invoke<Db>()));
            scope.Invoke<Resource>(name);
        }

        // It is disposed first, and its delay lets the override meet each step of the rest.
        root.ProvideScoped(_ => new OnDispose(() =>
        {
            _overridden = root;
            Thread.SpinWait(run % 1000);
        }));
        scope.Invoke<OnDispose>();
        scope.Dispose();
        AwaitTurn(isToOverride: false);
        return log.ToString();
    }
}
