using Microsoft.Extensions.Time.Testing;

namespace Do.Tests;

public class CloneTests
{
    private readonly Injector _injector = Chain();
    private readonly Log _log = [];

    [Fact]
    public void Clone_HasTheRegistrations_AndNoBuiltInstance()
    {
        var original = _injector.Invoke<Api>();
        var clone = _injector.Clone();

        Assert.Empty(clone.GetBuilt<object>());
        Assert.NotSame(original.Repo.Db, clone.Invoke<Api>().Repo.Db);
        Assert.Throws<DuplicateServiceException>(() => _injector.Clone().Provide(_ => new Db()));
    }

    [Fact]
    public void LaterChanges_ReachNeitherSide()
    {
        var registration = _injector.ProvideValue("a", 1);
        var clone = _injector.Clone();
        registration.Tag("later");
        _injector.ProvideValue("b", 2);
        clone.ProvideValue("c", 3);
        clone.OverrideValue("a", 10);

        Assert.Equal([1, 2], _injector.InvokeAll<int>());
        Assert.Equal([10, 3], clone.InvokeAll<int>());
        Assert.Empty(clone.InvokeAll<int>("later"));
        Assert.Equal([1], _injector.Clone().InvokeAll<int>("later"));
        Assert.Equal([10, 3], clone.Clone().InvokeAll<int>());
    }

    [Fact]
    public void Values_AreShared_AndNeverStoppedByTheClone()
    {
        var value = new Everything(_log);
        _injector.ProvideValue(value).Owned().WithShutdown((_, _) => throw new IOException());
        _injector.Provide<IDisposable>(_ => value);
        using (var clone = _injector.Clone())
        {
            Assert.Same(clone.Invoke<IDisposable>(), clone.Invoke<Everything>());
        }

        Assert.Empty(_log);
    }

    [Fact]
    public void CloneOfAScope_SharesNothingBuilt_AndStopsItsParents()
    {
        _injector.Resource(_log, "db");
        var scope = _injector.CreateScope();
        scope.Resource(_log, "local", "db");
        var original = scope.Invoke<Resource>("local");

        using (var clone = scope.Clone())
        {
            Assert.NotSame(original.Uses[0], clone.Invoke<Resource>("local").Uses[0]);
        }

        Assert.Equal("local, db", _log.ToString());
        Assert.Same(original, scope.Invoke<Resource>("local"));
    }

    [Fact]
    public void CloneWithOptions_UsesThem_AndAPlainCloneKeepsItsSources()
    {
        var clock = new FakeTimeProvider();
        _injector.Provide(_ => new OnDispose(() => clock.Advance(TimeSpan.FromSeconds(2))));
        var hasty = _injector.Clone(new() { TimeProvider = clock, ShutdownTimeout = TimeSpan.FromSeconds(1) });
        Injector[] injectors = [hasty.Clone(), hasty, _injector];

        Array.ForEach(injectors, injector => injector.Invoke<OnDispose>());

        Assert.Equal([false, false, true], injectors.Select(injector => injector.Shutdown().Succeeded));
    }
}
