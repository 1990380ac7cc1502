using System.Runtime.CompilerServices;

namespace Do.Tests;

public class ScopeTests
{
    private readonly Injector _injector = new();

    [Theory]
    [InlineData(1)]
    [InlineData(100)]
    public void ScopedService_IsOnePerScope_NestedOnesToo(int count)
    {
        Enumerable.Range(0, count).ToList().ForEach(n => _injector.ProvideScoped(Key<Db>.Named(n), _ => new()));
        var scope = _injector.CreateScope();

        Assert.Equal(scope.InvokeAll<Db>(), scope.InvokeAll<Db>());
        Assert.Empty(scope.InvokeAll<Db>().Intersect(scope.CreateScope().InvokeAll<Db>()));
    }

    [Fact]
    public void ScopesRegistration_ShadowsItsParents_ExceptForSingletons()
    {
        var injector = Chain();
        injector.ProvideTransient(i => new Box(i.Invoke<Db>()));
        var (real, local, scope) = (injector.Invoke<Box>().Items[0], new Db(), injector.CreateScope());
        var inner = scope.CreateScope();
        scope.ProvideValue(local);

        Assert.Same(local, inner.Invoke<Db>());
        Assert.Same(local, inner.Invoke<Box>().Items[0]);
        Assert.Same(real, inner.Invoke<Repo>().Db);
        Assert.Same(real, injector.CreateScope().Invoke<Db>());
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Singleton_ReachingAScopedService_ThroughATransient_Throws(bool isPlaceholder)
    {
        _ = isPlaceholder ? _injector.ProvidePlaceholder<Db>() : _injector.ProvideScoped(_ => new Db());
        _injector.ProvideTransient(i => new Repo(i.Invoke<Db>()));
        _injector.Provide(i => new Api(i.Invoke<Repo>()));
        var scope = _injector.CreateScope();
        _ = isPlaceholder ? scope.ProvideValue(new Db()) : null;
        scope.Provide(i => new Box(i.Invoke<Repo>()));
        scope.Invoke<Repo>();

        var error = Assert.Throws<LifetimeMismatchException>(scope.Invoke<Api>);

        Assert.Equal(["Api", "Repo", "Db"], error.Path);
        Assert.Contains("the singleton Api", error.Message);
        Assert.Throws<LifetimeMismatchException>(scope.Invoke<Box>);
        Assert.Contains("CreateScope", Assert.Throws<LifetimeMismatchException>(_injector.Invoke<Repo>).Message);
    }

    [Fact]
    public void Singleton_MayOpenItsOwnScope()
    {
        _injector.ProvideScoped(_ => new Db());
        _injector.Provide(i => new Repo(i.CreateScope().Invoke<Db>()));

        Assert.NotNull(_injector.Invoke<Repo>().Db);
    }

    [Fact]
    public void Placeholder_IsSuppliedByTheScope_OrExplained()
    {
        _injector.ProvidePlaceholder<string>("user").Tag("request");
        _injector.Decorate<string>("user", (_, inner) => inner.ToUpperInvariant());
        var scope = _injector.CreateScope();
        scope.ProvideValue("user", "ann");

        Assert.Equal("ANN", scope.CreateScope().Invoke<string>("user"));
        Assert.Equal(["ANN"], scope.InvokeAll<string>("request"));
        Assert.Contains(
            "is a placeholder, and the scope \"job\" did not supply it",
            Assert.Throws<ServiceNotFoundException>(() => _injector.CreateScope("job").Invoke<string>("user")).Message);
    }

    [Fact]
    public void ClosedScope_LeavesNothingInItsParent()
    {
        _injector.Provide(_ => new Db());
        _injector.OverrideValue(new Db());
        _injector.Provide(i => new Repo(i.Invoke<Db>()));
        _injector.ProvidePlaceholder<Clock>();
        _injector.ProvideScoped(i => new Resource([], "request", i.Invoke<Repo>(), i.Invoke<Clock>(), i.Invoke<string>()));

        Assert.All(UseScope(), reference => Assert.True(IsCollected(reference)));
        Assert.All(UseScope(), reference => Assert.True(IsCollected(reference)));

        [MethodImpl(MethodImplOptions.NoInlining)]
        WeakReference[] UseScope()
        {
            using var scope = _injector.CreateScope();
            scope.ProvideValue(new Clock());
            scope.ProvideValue("local");
            return [new(scope), new(scope.Invoke<Resource>()), new(scope.Invoke<Clock>())];
        }
    }

    [Fact]
    public void ClosingAScope_DoesNotCostMoreUnderALargeRoot()
    {
        var small = Allocated(UseScope);
        Enumerable.Range(0, 5000).ToList().ForEach(n => _injector.ProvideValue(Key<int>.Named(n), n));

        Assert.InRange(Allocated(UseScope), 0, 2 * small);

        void UseScope()
        {
            using var scope = _injector.CreateScope();
            scope.ProvideValue(new Db()).WithShutdown((_, _) => default);
        }
    }
}
