using Microsoft.Extensions.Diagnostics.HealthChecks;
using Microsoft.Extensions.Time.Testing;

namespace Do.Tests;

public class ProbeTests
{
    private static readonly TimeSpan _timeout = TimeSpan.FromSeconds(5);
    private readonly FakeTimeProvider _clock = new();
    private readonly Pause _pause = new();

    [Fact]
    public async Task ThrowingCheck_IsUnhealthy()
    {
        var error = new IOException();

        var report = await With(null, _ => throw error).HealthCheckAsync(Token);

        Assert.Equal((HealthStatus.Unhealthy, error), (report.Status, report.Entries.Values.Single().Exception));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task CheckThatBlocksOrIgnoresItsToken_IsUnhealthyAtTheTimeout(bool blocks)
    {
        var probe = With(null, async _ =>
        {
            if (blocks)
            {
                _pause.Wait();
            }

            await _pause.WaitAsync();
        }).HealthCheckAsync(Token);
        await _pause.Reached;
        _clock.Advance(_timeout);

        var entry = (await probe.Guarded()).Entries.Values.Single();

        Assert.Equal((HealthStatus.Unhealthy, _timeout), (entry.Status, entry.Duration));
        Assert.IsType<TimeoutException>(entry.Exception);
        _pause.Release();
    }

    [Fact]
    public async Task Checks_RunConcurrently_AndHoldNoLock()
    {
        using var together = new Barrier(20);
        Injector? injector = null;
        injector = With(null, [.. Enumerable.Repeat<Func<CancellationToken, Task>>(
            token =>
            {
                injector!.Invoke<Db>();
                together.SignalAndWait(token);
                return Task.CompletedTask;
            },
            20)]);
        injector.Provide(_ => new Db());

        Assert.Equal(HealthStatus.Healthy, (await injector.HealthCheckAsync(Token).Guarded()).Status);
    }

    [Fact]
    public async Task Parallelism_IsLimited_AndQueuedTimeDoesNotCount()
    {
        var second = new Pause();
        var probe = With(1, _ => _pause.WaitAsync(), _ => second.WaitAsync()).HealthCheckAsync(Token);
        await _pause.Reached;
        _clock.Advance(_timeout * 0.8);
        _pause.Release();
        await second.Reached;
        _clock.Advance(_timeout * 0.8);
        second.Release();

        Assert.All((await probe.Guarded()).Entries.Values, entry => Assert.Equal((HealthStatus.Healthy, _timeout * 0.8), (entry.Status, entry.Duration)));
    }

    [Fact]
    public async Task ReportTimeout_GivesAFullReport_WithTheRunningAndQueuedUnhealthy()
    {
        var injector = new Injector(new() { TimeProvider = _clock, HealthCheckParallelism = 1, HealthReportTimeout = TimeSpan.FromSeconds(2) });
        var gate = new Pause();
        injector.ProvideValue("quick", new Checked(_ => gate.WaitAsync().ContinueWith(_ => HealthCheckResult.Healthy(), TaskScheduler.Default)));
        foreach (var name in new[] { "running", "queued" })
        {
            injector.ProvideValue(name, new Checked(_ => _pause.WaitAsync().ContinueWith(_ => HealthCheckResult.Healthy(), TaskScheduler.Default))).Tag("slow");
        }

        var (probe, quick) = (injector.HealthCheckAsync(Token), injector.HealthCheckAsync<Checked>("quick", Token));
        gate.Release();
        await Task.WhenAll(quick, _pause.Reached).Guarded();
        _clock.Advance(TimeSpan.FromSeconds(2));

        var entries = (await probe.Guarded()).Entries.Values.ToList();
        Assert.Equal([HealthStatus.Healthy, HealthStatus.Unhealthy, HealthStatus.Unhealthy], entries.Select(entry => entry.Status));
        Assert.All(entries[1..], entry => Assert.Equal((true, "slow"), (entry.Exception is TimeoutException, entry.Tags.Single())));
        _pause.Release();
        Assert.Equal(HealthStatus.Healthy, (await injector.HealthCheckAsync(Token).Guarded()).Status);
    }

    [Fact]
    public void ReportTimeoutOfZero_IsRefused() =>
        Assert.Throws<ArgumentOutOfRangeException>(() => new InjectorOptions { HealthReportTimeout = TimeSpan.Zero });

    [Fact]
    public async Task OverlappingProbes_ShareACheck_AndOneMayLeave()
    {
        var runs = 0;
        var injector = With(null, _ =>
        {
            runs++;
            return _pause.WaitAsync();
        });
        using var source = new CancellationTokenSource();
        var (leaving, staying) = (injector.HealthCheckAsync(source.Token), injector.HealthCheckAsync(Token));
        await source.CancelAsync();

        await Assert.ThrowsAnyAsync<OperationCanceledException>(leaving.Guarded);
        _pause.Release();
        Assert.Equal(HealthStatus.Healthy, (await staying.Guarded()).Status);
        Assert.Equal(1, runs);
    }

    [Fact]
    public async Task StuckCheck_IsReplaced_ButOnlyAFewPileUp()
    {
        using var started = new SemaphoreSlim(0);
        var injector = With(null, _ =>
        {
            started.Release();
            return _pause.WaitAsync();
        });
        for (var round = 0; round < 3; round++)
        {
            var probe = injector.HealthCheckAsync(Token);
            await started.WaitAsync(Token).Guarded();
            _clock.Advance(_timeout);
            await probe.Guarded();
        }

        Assert.Contains("3 earlier checks", (await injector.HealthCheckAsync(Token).Guarded()).Entries.Values.Single().Description);
        _pause.Release();
        Assert.True(await OnThread(() => SpinWait.SpinUntil(() => injector.HealthCheckAsync(Token).Result.Status == HealthStatus.Healthy, Watchdog)));
    }

    [Fact]
    public async Task Shutdown_EndsARunningProbe()
    {
        var injector = With(null, _ => _pause.WaitAsync());
        var probe = injector.HealthCheckAsync(Token);
        await _pause.Reached;

        injector.Dispose();

        Assert.Equal(HealthStatus.Unhealthy, (await probe.Guarded()).Status);
    }

    private Injector With(int? parallelism, params Func<CancellationToken, Task>[] checks)
    {
        var injector = new Injector(new() { TimeProvider = _clock, HealthCheckParallelism = parallelism });
        foreach (var check in checks)
        {
            injector.ProvideValue(Key<Checked>.Unique(), new(async token =>
            {
                await check(token);
                return HealthCheckResult.Healthy();
            }));
        }

        return injector;
    }
}
