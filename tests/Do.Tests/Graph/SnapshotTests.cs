using System.Diagnostics;
using System.Reflection;
using System.Runtime.CompilerServices;
using Microsoft.Extensions.Time.Testing;

namespace Do.Tests.Graph;

public sealed class SnapshotTests
{
    private readonly Log _log = new();

    [Fact]
    public void Explaining_BuildsNothingAndDoesNotChangeLater()
    {
        var injector = Chain();

        var graph = injector.Explain();
        _ = injector.Explain<Api>();
        Assert.Empty(injector.GetBuilt<object>());
        injector.Invoke<Api>();

        Assert.Equal(["Db", "Repo", "Api"], Names(graph.Services));
        Assert.All(graph.Services, service => Assert.Equal((ServiceState.NotBuilt, null, 0), (service.State, service.BuildTime, service.Dependencies.Count)));
    }

    [Fact]
    public void BuiltServices_HaveEdgesTimesSourceAndShutdownOrder()
    {
        var clock = new FakeTimeProvider();
        var injector = new Injector(new() { TimeProvider = clock });
        T After<T>(int seconds, Func<T> build)
        {
            clock.Advance(TimeSpan.FromSeconds(seconds));
            return build();
        }

        var (_, line) = (injector.Provide(_ => After(3, () => new Db())).Tag("sql"), Line());
        injector.Provide(i => After(2, () => new Repo(i.Invoke<Db>())));
        injector.Invoke<Repo>();

        var graph = injector.Explain();

        var (db, repo) = (graph.Services[0], graph.Services[1]);
        Assert.Equal([db], repo.Dependencies);
        Assert.Equal([repo], db.Dependents);
        Assert.Equal([repo, db], graph.ShutdownOrder);
        Assert.Equal((2, 3, 0, 5), (db.BuildStart?.Seconds, db.BuildTime?.Seconds, repo.BuildStart?.Seconds, repo.BuildTime?.Seconds));
        Assert.Equal(("SnapshotTests.cs", line, "sql"), (Path.GetFileName(db.File), db.Line, Assert.Single(db.Tags)));
    }

    [Fact]
    public async Task State_FollowsASingletonThroughItsLife()
    {
        var (injector, pause, attempts) = (new Injector(), new Pause(), 0);
        injector.Provide(async (_, _) =>
        {
            await pause.WaitAsync();
            return ++attempts == 1 ? throw new IOException() : new Db();
        });
        GraphService Now() => injector.Explain<Db>().Subject!;

        var build = injector.InvokeAsync<Db>(Token).AsTask();
        await pause.Reached;
        Assert.Equal(ServiceState.Building, Now().State);

        pause.Release();
        var error = await Assert.ThrowsAsync<ProviderException>(build.Guarded);
        Assert.Equal((ServiceState.Failed, error), (Now().State, Now().Failure));

        await injector.InvokeAsync<Db>(Token);
        Assert.Equal((ServiceState.Built, null), (Now().State, Now().Failure));

        await injector.DisposeAsync();
        Assert.Equal(ServiceState.Stopped, Now().State);
    }

    [Fact]
    public void ScopedService_HasTheStateOfTheScopeThatIsAsked()
    {
        var injector = new Injector();
        injector.ProvideScoped(_ => new Db());
        using var used = injector.CreateScope();
        using var unused = injector.CreateScope();
        used.Invoke<Db>();

        Assert.Equal([ServiceState.Built, ServiceState.NotBuilt, ServiceState.Built], new[] { used, unused, injector }.Select(from => from.Explain<Db>().Subject!.State));
    }

    [Fact]
    public void Alias_HasItsTargetsLifetimeAndAnEdgeBeforeAnyBuild()
    {
        var injector = new Injector();
        injector.Alias<IClock, Clock>();
        injector.ProvideScoped(_ => new Clock());

        var alias = injector.Explain<IClock>().Subject!;

        Assert.Equal((Lifetime.Scoped, "Clock"), (alias.Lifetime, Assert.Single(alias.Dependencies).Name));
    }

    [Fact]
    public void DecoratedService_IsOneServiceWithTheEdgesOfAllLayers()
    {
        var injector = Chain();
        injector.ProvideValue(new Clock());
        injector.Decorate<Repo>((i, inner) => i.Invoke<Clock>() is null ? inner : new Repo(i.Invoke<Db>()));
        injector.Invoke<Api>();

        var graph = injector.Explain();

        Assert.Equal(["Db", "Clock"], Names(graph.Services.Single(service => service.Name == "Repo").Dependencies));
        Assert.Equal(["Api", "Repo", "Db", "Clock"], Names(graph.ShutdownOrder));
    }

    [Fact]
    public void Override_TakesOverTheEdgesThatLedToTheOriginal()
    {
        var injector = Chain();
        injector.Invoke<Api>();
        var (_, line) = (injector.Override(_ => new Db()), Line());

        var graph = injector.Explain();

        Assert.Equal(line, Assert.Single(graph.Services[1].Dependencies).Line);
        Assert.All(graph.Services, service => Assert.Equal(ServiceState.NotBuilt, service.State));
        Assert.Empty(graph.ShutdownOrder);
    }

    [Fact]
    public void ScopesAndModules_AreListedAndNamesNeverCollide()
    {
        var injector = new Injector();
        var store = new DelegateModule("store", module => module.Provide(_ => new Db()).Private());
        injector.Use("web", module => module.Provide(_ => new Db()), store);
        using var first = injector.CreateScope("job");
        using var second = first.CreateScope("job");
        second.Decorate<Db>((_, inner) => inner);
        injector.CreateScope("closed").Dispose();

        var graph = injector.Explain();

        Assert.Equal([("root", null), ("job", "root"), ("job (2)", "job")], graph.Scopes.Select(scope => (scope.Name, scope.Parent?.Name)));
        Assert.Equal([("store", ""), ("web", "store")], graph.Modules.Select(module => (module.Name, string.Concat(module.Imports))));
        Assert.Equal(["Db (in \"store\")", "Db", "Db (in the scope \"job (2)\")"], Names(graph.Services));
        Assert.Equal([graph.Services[1]], graph.Services[2].Dependencies);
        Assert.Equal("store", injector.InModule("store").Explain<Db>().Subject!.Module);
    }

    [Fact]
    public void ExplainingOneService_KeepsOnlyWhatLeadsToOrFromIt()
    {
        var injector = new Injector();
        injector.Resource(_log, "api", "orders", "billing");
        injector.Resource(_log, "orders", "db");
        injector.Resource(_log, "billing", "db");
        injector.Resource(_log, "db");
        injector.Invoke<Resource>("api");

        var graph = injector.Explain<Resource>("orders");

        Assert.Equal(["Resource \"api\"", "Resource \"orders\"", "Resource \"db\""], Names(graph.Services));
        Assert.Equal([graph.Subject!], graph.Services[0].Dependencies);
        Assert.Equal([graph.Subject!], graph.Services[2].Dependents);
        Assert.Equal(graph.Services, graph.ShutdownOrder);
    }

    [Fact]
    public void Subject_KnowsItsDependents()
    {
        var injector = Chain();
        injector.Invoke<Api>();

        // begin-snippet: graph-explain
        string tree = injector.Explain().ToString();
        string diagram = injector.Explain<Repo>().ToMermaid();
        var usersOfDb = injector.Explain<Db>().Subject!.Dependents;
        // end-snippet

        Assert.Contains("└─ Repo [singleton, built", tree);
        Assert.Contains("s2 --> s1", diagram);
        Assert.Equal(["Repo"], Names(usersOfDb));
    }

    [Fact]
    public void ExplainingAMissingKey_NamesTheNearMatches()
    {
        var injector = new Injector();
        injector.Resource(_log, "replica");

        Assert.Contains("registered under: \"replica\"", Assert.Throws<ServiceNotFoundException>(() => injector.Explain<Resource>("replca")).Message);
    }

    [Fact]
    public void DebuggerAttributes_NameAViewThatListsTheServices()
    {
        using var scope = Chain().CreateScope("job");
        var proxy = Type.GetType(typeof(Injector).GetCustomAttribute<DebuggerTypeProxyAttribute>()!.ProxyTypeName, throwOnError: true)!;
        var summarize = proxy.GetMethod("Summarize")!;

        Assert.Equal($"{{{proxy.FullName}.{summarize.Name}(this),nq}}", typeof(Injector).GetCustomAttribute<DebuggerDisplayAttribute>()!.Value);
        Assert.Equal("Scope \"job\", Services = 3", summarize.Invoke(null, [scope]));
        Assert.Equal(["Db", "Repo", "Api"], Names((GraphService[])proxy.GetProperty("Services")!.GetValue(Activator.CreateInstance(proxy, scope))!));
    }

    private static IEnumerable<string> Names(IEnumerable<GraphService> services) => services.Select(service => service.Name);

    private static int Line([CallerLineNumber] int line = 0) => line;
}
