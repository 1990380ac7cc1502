namespace Do.Tests;

public class RetryTests
{
    [Fact]
    public async Task FailedServiceThatIsBuiltAsTheProbeStarts_IsChecked()
    {
        var (clock, isDown) = (new TimerTrap(), true);
        var injector = new Injector(new() { TimeProvider = clock, HealthReportTimeout = Watchdog });
        injector.Provide(_ => isDown ? throw new IOException() : new Checked());
        Assert.Throws<ProviderException>(injector.Invoke<Checked>);
        (isDown, clock.OnTimer) = (false, () => injector.Invoke<Checked>());

        Assert.Equal("Healthy", $"{(await injector.HealthCheckAsync(Token)).Status}");
    }

    // The report's timer is made after the services are listed, and before any is checked.
    private sealed class TimerTrap : TimeProvider
    {
        public Action? OnTimer { get; set; }

        public override ITimer CreateTimer(TimerCallback callback, object? state, TimeSpan dueTime, TimeSpan period)
        {
            OnTimer?.Invoke();
            return base.CreateTimer(callback, state, dueTime, period);
        }
    }
}
