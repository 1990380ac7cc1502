namespace Do.Tests;

/// <summary>From its second scope on, a scoped service with declared dependencies is built by a link. That must not show.</summary>
public class LambdaLinkTests
{
    private readonly Injector _injector = new();
    private readonly Log _log = [];
    private Action? _inConnection;

    public LambdaLinkTests()
    {
        Declare(Lifetime.Singleton, "db");
        Declare(Lifetime.Singleton, "clock");
        Declare(Lifetime.Scoped, "connection", "db");
        Declare(Lifetime.Scoped, "handler", "connection", "clock");
        _injector.CreateScope().Invoke<Resource>("handler");
    }

    [Fact]
    public void Provider_IsLinkedAndSeesItsScope_FromTheSecondScopeOn()
    {
        _injector.ProvideDeclared<Box>(Lifetime.Scoped, "spy", i => new(i.Name!, Declared.IsLinked()));

        Assert.Equal(["first", false], _injector.CreateScope("first").Invoke<Box>("spy").Items);
        Assert.Equal(["second", true], _injector.CreateScope("second").Invoke<Box>("spy").Items);
    }

    [Theory]
    [InlineData("db", false)]
    [InlineData("clock", true)]
    [InlineData("connection", false)]
    public void Override_RebuildsJustItsUsers(string name, bool keepsConnection)
    {
        var scope = _injector.CreateScope();
        var (handler, connection) = (scope.Invoke<Resource>("handler"), scope.Invoke<Resource>("connection"));

        _injector.Override<Resource>(name, _ => new(_log, "fake"));

        Assert.NotSame(handler, scope.Invoke<Resource>("handler"));
        Assert.Equal(keepsConnection, connection == scope.Invoke<Resource>("connection"));
    }

    [Fact]
    public async Task LaterScopes_DependOnTheRebuiltSingleton()
    {
        _injector.CreateScope().Invoke<Resource>("handler");
        await _injector.ShutdownAsync<Resource>("db", Token);
        _injector.CreateScope().Invoke<Resource>("handler");
        _injector.CreateScope().Invoke<Resource>("handler");
        _log.Clear();

        await _injector.ShutdownAsync<Resource>("db", Token);

        Assert.Equal("handler, connection, handler, connection, db", _log.ToString());
    }

    [Fact]
    public async Task BuildThatOverlapsAnOverride_StopsBeforeTheFakeThatItGot()
    {
        Resource? fake = null;
        _injector.ProvideDeclared<Resource>(Lifetime.Scoped, "user", i =>
        {
            _inConnection?.Invoke();
            return new(_log, "user", i.Invoke<Resource>("clock"));
        },
        uses: "clock");
        using (var first = _injector.CreateScope())
        {
            first.Invoke<Resource>("user");
        }

        _inConnection = () =>
        {
            _injector.Override<Resource>("clock", _ => new(_log, "fake"));
            fake = _injector.Invoke<Resource>("clock");
        };
        var user = _injector.CreateScope().Invoke<Resource>("user");
        _log.Clear();

        await _injector.ShutdownAsync<Resource>("clock", Token);

        Assert.Same(fake, user.Uses[0]);
        Assert.Equal("user, fake", _log.ToString());
    }

    [Fact]
    public void ErrorsAndLoops_HaveTheirPaths()
    {
        var scope = _injector.CreateScope();

        _inConnection = () => throw new IOException();
        Assert.Equal(2, Assert.Throws<ProviderException>(() => scope.Invoke<Resource>("handler")).Path.Count);
        scope = _injector.CreateScope();
        _inConnection = () => scope.Invoke<Resource>("handler");
        Assert.Equal(3, Assert.Throws<CircularDependencyException>(() => scope.Invoke<Resource>("handler")).Path.Count);
    }

    [Fact]
    public void Provider_IsLinkedAgain_OnceAnOverrideOfItsSingletonHasEnded()
    {
        _injector.ProvideDeclared<object>(Lifetime.Scoped, "spy", i => (i.Invoke<Resource>("db"), Declared.IsLinked()).Item2, [CompilerServices.Need.Required<Resource>("db")]);
        _injector.CreateScope().Invoke<object>("spy");

        _injector.Override<Resource>("db", _ => new(_log, "fake")).Dispose();

        Assert.Equal(true, _injector.CreateScope().Invoke<object>("spy"));
    }

    private void Declare(Lifetime lifetime, string name, params string[] uses) => _injector.ProvideDeclared<Resource>(
        lifetime,
        name,
        i =>
        {
            (name == "connection" ? _inConnection : null)?.Invoke();
            return new(_log, name, [.. uses.Select(use => i.Invoke<Resource>(use))]);
        },
        uses: [.. uses.Select(use => Key<Resource>.Named(use))]);
}
