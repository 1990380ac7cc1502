namespace Do.Tests;

/// <summary>A linked provider that is known to return a new object takes the shortest way. That must not show.</summary>
public class FreshLinkTests
{
    private readonly Injector _injector = new();
    private readonly Injector _tracked = new();
    private readonly Log _log = [];

    public FreshLinkTests()
    {
        Declare(Lifetime.Singleton, "db");
        Declare(Lifetime.Scoped, "connection", "db");
        Declare(Lifetime.Scoped, "repo", "connection");
        Declare(Lifetime.Scoped, "handler", "repo", "connection");
        _injector.ProvideDeclared<Box>(Lifetime.Transient, "leaf", _ => new(), isNew: true);
        _injector.ProvideDeclared<Box>(Lifetime.Transient, "top", i => new(i.Invoke<Box>("leaf")), isNew: true, "leaf");
        for (var run = 0; run < 3; run++)
        {
            Request().Dispose();
            _injector.Invoke<Box>("top");
        }

        _log.Clear();
    }

    [Fact]
    public void Request_AllocatesLessThanOnTheTrackedPath() => Assert.True(
        Allocated(() => Request().Dispose()) < Allocated(() =>
        {
            using var scope = _tracked.CreateScope();
            scope.Invoke<Resource>("handler");
        }));

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void ScopedService_IsSharedAndStoppedInOrder(bool byShutdown)
    {
        var scope = Request();
        var handler = scope.Invoke<Resource>("handler");

        Assert.Equal([scope.Invoke<Resource>("repo"), scope.Invoke<Resource>("connection")], handler.Uses);
        (byShutdown ? new Action(() => scope.Shutdown()) : scope.Dispose)();
        Assert.Equal("handler, repo, connection", _log.ToString());
    }

    [Fact]
    public void ScopedService_KeepsItsEdgesAndItsOwnership()
    {
        _injector.ProvideScoped<IDisposable>(i => i.Invoke<Resource>("connection"));
        var scope = Request();
        var connection = scope.Invoke<IDisposable>();

        _injector.Override<Resource>("repo", _ => new(_log, "fake"));

        Assert.Equal([scope.Invoke<Resource>("repo"), connection], scope.Invoke<Resource>("handler").Uses);
        scope.Dispose();
        Assert.Equal("handler, fake, handler, repo, connection", _log.ToString());
    }

    [Fact]
    public void OptionsSetLater_Apply()
    {
        var registration = Declare(Lifetime.Scoped, "late");
        Enumerable.Range(0, 3).ToList().ForEach(_ => _injector.CreateScope().Invoke<Resource>("late"));
        registration.Borrowed();

        using (var scope = _injector.CreateScope())
        {
            scope.Invoke<Resource>("late");
        }

        Assert.Empty(_log);
    }

    [Fact]
    public void Transient_HasItsPathAndFindsLoops_AfterAnOverride()
    {
        using (_injector.Override<Box>("leaf", _ => throw new IOException()))
        {
            Assert.Equal(2, Assert.Throws<ProviderException>(() => _injector.Invoke<Box>("top")).Path.Count);
        }

        _injector.Override("leaf", i => i.Invoke<Box>("top"));
        Assert.Throws<CircularDependencyException>(() => _injector.Invoke<Box>("top"));
    }

    [Fact]
    public void ScopedService_CannotBeInvoked_OnceItIsDisposed()
    {
        Injector scope = null!;
        _injector.ProvideDeclared<IDisposable>(
            Lifetime.Scoped, "low", _ => new OnDispose(() => _log.Enqueue($"{Record.Exception(() => scope.Invoke<IDisposable>("high"))?.GetType().Name}")), isNew: true);
        _injector.ProvideDeclared<IDisposable>(Lifetime.Scoped, "high", i => new Resource([], "high", i.Invoke<IDisposable>("low")), isNew: true, "low");
        for (var run = 0; run < 3; run++)
        {
            (scope = _injector.CreateScope()).Invoke<IDisposable>("high");
            scope.Dispose();
        }

        Assert.Equal(Enumerable.Repeat(nameof(ObjectDisposedException), 3), _log);
    }

    [Fact]
    public void WhatAHookBuilds_StopsBeforeWhatItRestsOnThroughALink()
    {
        Injector scope = null!;
        _injector.ProvideDeclared<object>(Lifetime.Scoped, "plain", i => new Box(i.Invoke<Resource>("connection")), [CompilerServices.Need.Required<Resource>("connection")]);
        _injector.ProvideScoped<Resource>("audit", i => new(_log, "audit", i.Invoke<object>("plain")));
        _injector.ProvideScoped(_ => new OnShutdown(_ => Task.FromResult(scope.Invoke<Resource>("audit"))));
        for (var run = 0; run < 3; run++)
        {
            (scope = _injector.CreateScope()).Invoke<object>("plain");
            scope.Invoke<OnShutdown>();
            _log.Clear();

            scope.Dispose();

            Assert.Equal("audit, connection", _log.ToString());
        }
    }

    private Injector Request()
    {
        var scope = _injector.CreateScope();
        scope.Invoke<Resource>("handler");
        return scope;
    }

    private Registration<Resource> Declare(Lifetime lifetime, string name, params string[] uses)
    {
        _tracked.Resource(_log, lifetime, name, uses);
        return _injector.ProvideDeclared<Resource>(
            lifetime, name, i => new(_log, name, [.. uses.Select(use => i.Invoke<Resource>(use))]), isNew: true, [.. uses.Select(use => Key<Resource>.Named(use))]);
    }
}
