using System.Diagnostics;
using System.Diagnostics.Metrics;
using Microsoft.Extensions.Diagnostics.HealthChecks;

namespace Do.Tests;

/// <summary>Listeners are process-wide and change the path that other tests measure, so these run alone.</summary>
[Collection(nameof(ObservingTests))]
[CollectionDefinition(nameof(ObservingTests), DisableParallelization = true)]
public class ObservingTests
{
    private readonly Log _log = [];

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Observer_HearsEverything_AndCannotBreakIt(bool throws)
    {
        var injector = new Injector(new() { Observer = new Observer(_log, throws) });
        injector.Provide(_ => new OnDispose(() => { }));
        injector.ProvideTransient(_ => new Db());
        injector.Provide<Box>(_ => throw new IOException());
        injector.Invoke<OnDispose>();
        injector.Invoke<OnDispose>();
        injector.Invoke<Db>();
        injector.Invoke<Db>();
        Assert.Throws<ProviderException>(injector.Invoke<Box>);
        Assert.Throws<ServiceNotFoundException>(injector.Invoke<Clock>);
        injector.Dispose();

        Assert.Equal(
            "Singleton OnDispose, Transient Db, Singleton Box, invoked OnDispose, built OnDispose, invoked OnDispose, invoked Db, built Db, "
            + "invoked Db, built Db, invoked Box, ProviderException Box, ServiceNotFoundException Clock, stopped OnDispose",
            _log.ToString());
    }

    [Fact]
    public async Task ActivitySource_GivesNestedBuildSpans()
    {
        using var listener = new ActivityListener
        {
            ShouldListenTo = source => source.Name == "Do",
            Sample = (ref _) => ActivitySamplingResult.AllData,
            ActivityStopped = span => _log.Enqueue($"{span.GetTagItem("do.service")} in {span.Parent?.GetTagItem("do.service")}: {span.Status}"),
        };
        ActivitySource.AddActivityListener(listener);
        var injector = Chain();
        injector.Provide<Box>((i, _) => throw new IOException($"{i.Invoke<Repo>()}"));

        await Assert.ThrowsAsync<ProviderException>(() => injector.InvokeAsync<Box>(Token).Guarded());

        Assert.Equal("Db in Repo: Unset, Repo in Box: Unset, Box in : Error", _log.ToString());
    }

    [Fact]
    public async Task Meter_GivesHealthResultsAndShutdownTimes()
    {
        using var listener = Listen();
        var injector = new Injector();
        injector.ProvideValue(new Checked());
        injector.ProvideValue(new OnDispose(() => { })).Owned();

        await injector.HealthCheckAsync(Token);
        injector.Dispose();

        Assert.Equal("do.health_check.duration Checked Healthy, do.shutdown.duration OnDispose True", _log.ToString());
    }

    [Fact]
    public async Task CheckSharedByThreeProbes_IsMeasuredOnce()
    {
        using var listener = Listen();
        var (injector, pause) = (new Injector(), new Pause());
        injector.ProvideValue(new Checked(_ => pause.WaitAsync().ContinueWith(_ => HealthCheckResult.Healthy(), TaskScheduler.Default)));

        var probes = Task.WhenAll(injector.HealthCheckAsync(Token), injector.HealthCheckAsync(Token), injector.HealthCheckAsync(Token));
        pause.Release();
        await probes.Guarded();

        Assert.Equal("do.health_check.duration Checked Healthy", _log.ToString());
    }

    [Fact]
    public async Task Failures_AreMeasuredWithTheirErrorType()
    {
        using var listener = Listen();
        var injector = new Injector();
        injector.ProvideValue("throws", new Checked(_ => throw new IOException()));
        injector.ProvideValue("says", new Checked(HealthStatus.Unhealthy));
        injector.Provide<Db>(_ => throw new FormatException());
        injector.ProvideValue(new OnShutdown(_ => throw new IOException()));
        Assert.Throws<ProviderException>(injector.Invoke<Db>);

        await injector.HealthCheckAsync(Token).Guarded();
        await injector.ShutdownAsync(Token).Guarded();

        Assert.Equal(
            [
                "do.health_check.duration Checked \"says\" Unhealthy error.type=_OTHER",
                "do.health_check.duration Checked \"throws\" Unhealthy error.type=System.IO.IOException",
                "do.health_check.duration Db Unhealthy error.type=System.FormatException",
                "do.shutdown.duration OnShutdown False error.type=System.IO.IOException",
            ],
            _log.Order(StringComparer.Ordinal));
    }

    private MeterListener Listen()
    {
        var listener = new MeterListener();
        listener.InstrumentPublished = (instrument, _) =>
        {
            if (instrument.Meter.Name == "Do")
            {
                listener.EnableMeasurementEvents(instrument);
            }
        };
        listener.SetMeasurementEventCallback<double>((instrument, _, tags, _) =>
            _log.Enqueue($"{instrument.Name} {tags[0].Value} {tags[1].Value}{string.Concat(tags[2..].ToArray().Select(tag => $" {tag.Key}={tag.Value}"))}"));
        listener.Start();
        return listener;
    }

    private sealed class Observer(Log log, bool throws) : InjectorObserver
    {
        public override void OnRegistered(string service, Lifetime lifetime) => Note($"{lifetime} {service}");

        public override void OnInvoked(string service) => Note($"invoked {service}");

        public override void OnBuilt(string service, TimeSpan duration) => Note($"built {service}");

        public override void OnFailed(string service, Exception exception) => Note($"{exception.GetType().Name} {service}");

        public override void OnStopped(ShutdownEntry entry) => Note($"stopped {entry.Service}");

        private void Note(string line)
        {
            log.Enqueue(line);
            if (throws)
            {
                throw new IOException();
            }
        }
    }
}
