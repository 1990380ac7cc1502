using System.Diagnostics;

namespace Do.Tests;

public class StartupTests
{
    private readonly Injector _injector = new();
    private readonly Log _log = [];

    [Fact]
    public async Task Start_BuildsEagerAndAsyncSingletons_Concurrently()
    {
        using var together = new Barrier(3);
        _injector.Provide("a", _ => new Box(together.SignalAndWait(Watchdog))).Eager();
        _injector.Provide("b", _ => new Box(together.SignalAndWait(Watchdog))).Eager();
        _injector.Provide("c", async (_, _) => new Box(await OnThread(() => together.SignalAndWait(Watchdog))));
        _injector.Provide("lazy", _ => new Box());
        _injector.ProvideScoped("scoped", (_, _) => Task.FromResult(new Box()));

        await _injector.StartAsync(Token).Guarded();

        Assert.Equal([true, true, true], _injector.GetBuilt<Box>().SelectMany(box => box.Items));
        Assert.Equal(3, _injector.GetBuilt<Box>().Count);
    }

    [Fact]
    public async Task Start_WithManyEagerUsersOfOneAsyncService_BuildsThemAll()
    {
        Enumerable.Range(0, 500).ToList().ForEach(n => _injector.Provide(Key<Repo>.Named(n), i => new(i.Invoke<Db>())).Eager());
        _injector.Provide(async (_, _) =>
        {
            await Task.Yield();
            return new Db();
        });

        await _injector.StartAsync(Token).Guarded();

        Assert.Equal(500, _injector.GetBuilt<Repo>().Count);
    }

    [Fact]
    public async Task Start_OnFailure_CancelsTheRestAndStopsWhatWasBuilt()
    {
        _injector.Resource(_log, "db");
        _injector.Resource(_log, "repo", "db", "missing").Eager();
        _injector.Provide(async (_, token) =>
        {
            await Task.Delay(Timeout.Infinite, token);
            return new Db();
        });

        await Assert.ThrowsAsync<ServiceNotFoundException>(() => _injector.StartAsync(Token).Guarded());

        Assert.Equal("db", _log.ToString());
    }

    [Fact]
    public async Task Start_OnCancellation_StopsWithAFreshToken()
    {
        var pause = new Pause();
        using var source = new CancellationTokenSource();
        _injector.Provide(_ => new OnShutdown(token => Task.Run(() => _log.Enqueue("flushed"), token)));
        _injector.Provide(async (i, token) =>
        {
            i.Invoke<OnShutdown>();
            await pause.WaitAsync().WaitAsync(token);
            return new Db();
        });
        var start = _injector.StartAsync(source.Token);
        await pause.Reached;
        await source.CancelAsync();

        await Assert.ThrowsAnyAsync<OperationCanceledException>(start.Guarded);
        Assert.Equal("flushed", _log.ToString());
    }

    [Fact]
    public async Task Run_StartsWorksAndShutsDown()
    {
        _injector.Resource(_log, "db").Eager();

        var report = await _injector.RunAsync((i, _) => Task.Run(() => _log.Enqueue($"main saw {i.GetBuilt<Resource>().Count}"), Token), Token).Guarded();

        Assert.True(report.Succeeded);
        Assert.Equal("main saw 1, db", _log.ToString());
    }

    [Fact]
    public async Task Run_WhenTheWorkThrows_ShutsDownAndRethrows()
    {
        _injector.Resource(_log, "db").Eager();

        await Assert.ThrowsAsync<IOException>(() => _injector.RunAsync((_, _) => throw new IOException(), Token).Guarded());

        Assert.Equal("db", _log.ToString());
    }

    [Fact]
    public async Task Run_WhenTheStartFails_RethrowsItsError()
    {
        _injector.Resource(_log, "db", "missing").Eager();

        await Assert.ThrowsAsync<ServiceNotFoundException>(() => _injector.RunAsync((_, _) => Task.CompletedTask, Token).Guarded());
    }

    [Fact]
    public async Task Run_WhenTheWorkIgnoresItsToken_ReportsItAndShutsDown()
    {
        var (clock, pause, cancelled) = (new Microsoft.Extensions.Time.Testing.FakeTimeProvider(), new Pause(), new Pause());
        var injector = new Injector(new() { TimeProvider = clock });
        injector.Resource(_log, "db").Eager();
        using var source = new CancellationTokenSource();
        var run = injector.RunAsync(
            (_, token) =>
            {
                token.Register(() => cancelled.WaitAsync());
                return pause.WaitAsync();
            },
            source.Token);
        await pause.Reached;
        await source.CancelAsync();
        await cancelled.Reached;
        clock.Advance(TimeSpan.FromSeconds(10));

        Assert.IsType<TimeoutException>((await run.Guarded()).Entries[0].Exception);
        Assert.Equal("db", _log.ToString());
    }

    [Fact]
    public async Task WaitingForSignals_EndsWhenSomeoneElseShutsDown()
    {
        var waiting = _injector.ShutdownOnSignalsAsync(Token);

        Assert.Same(await _injector.ShutdownAsync(Token), await waiting.Guarded());
    }

    [Theory]
    [InlineData("signals", "INT")]
    [InlineData("signals", "TERM")]
    [InlineData("run", "INT")]
    [InlineData("run", "TERM")]
    [InlineData("signals", "QUIT")]
    [InlineData("run", "QUIT")]
    public Task Signal_ShutsTheProcessDownCleanly(string mode, string signal) => SignalAsync([mode], async process =>
    {
        await KillAsync(process, signal);

        Assert.Equal((0, "stopped\n"), await ExitAsync(process));
    });

    // The program sends the repeat to itself, at the given point.
    [Theory]
    [InlineData("in the hook")]
    [InlineData("after the shutdown")]
    public Task SignalRepeatedAtOnce_IsTheSameRequest(string when) => SignalAsync(["run", when], async process =>
    {
        await KillAsync(process, "TERM");

        Assert.Equal((0, "stopped\n"), await ExitAsync(process));
    });

    [Fact]
    public Task LaterSignal_EndsAProcessThatIsStuckStopping() => SignalAsync(["run", "stuck"], async process =>
    {
        var exit = ExitAsync(process);
        while (!exit.IsCompleted)
        {
            await KillAsync(process, "TERM");
        }

        Assert.Equal((128 + 15, ""), await exit);
    });

    private static async Task KillAsync(Process process, string signal)
    {
        using var kill = Process.Start("sh", ["-c", $"kill -{signal} {process.Id} 2>/dev/null"]);
        await kill.WaitForExitAsync(Token).Guarded();
    }

    private static async Task<(int Code, string Output)> ExitAsync(Process process)
    {
        var output = await process.StandardOutput.ReadToEndAsync(Token).Guarded();
        await process.WaitForExitAsync(Token).Guarded();
        return (process.ExitCode, output);
    }

    private static async Task SignalAsync(string[] arguments, Func<Process, Task> test)
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "It sends POSIX signals with GNU tools.");

        // A job that a shell starts in the background inherits an ignored SIGINT and SIGQUIT.
        var program = Path.Combine(AppContext.BaseDirectory, "SignalledProgram.dll");
        using var process = Process.Start(new ProcessStartInfo("env", ["--default-signal=INT,QUIT", "dotnet", program, .. arguments]) { RedirectStandardOutput = true })!;
        try
        {
            Assert.Equal("ready", await process.StandardOutput.ReadLineAsync(Token).Guarded());
            await test(process);
        }
        finally
        {
            process.Kill();
        }
    }
}
