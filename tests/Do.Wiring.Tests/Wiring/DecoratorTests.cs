using Microsoft.Extensions.DependencyInjection;

namespace Do.Wiring.Tests;

public sealed class DecoratorTests : IDisposable
{
    private readonly Injector _injector = new();

    public DecoratorTests() => _injector.Provide<Db>();

    internal interface IJob<T>;

    public void Dispose() => _injector.Dispose();

    [Fact]
    public async Task WiredDecorators_ApplyInOrderAndKeepTheLifetime()
    {
        _injector.ProvideScoped<IRepo, FakeRepo>();
        _injector.Provide<IRepo, FakeRepo>("named");
        _injector.Decorate<IRepo, Cached>();
        _injector.Decorate<IRepo, Audited>();
        _injector.Decorate<IRepo, Audited>("named");

        for (var request = 0; request < 3; request++)
        {
            await using var scope = _injector.CreateScope();
            var outer = Assert.IsType<Audited>(request == 0 ? await scope.InvokeAsync<IRepo>(Token).Guarded() : scope.Invoke<IRepo>());
            Assert.Equal(new Audited(new Cached(_injector.Invoke<Db>(), Assert.IsType<FakeRepo>(((Cached)outer.Inner).Inner))), outer);
            Assert.Same(outer, scope.Invoke<IRepo>());
        }

        Assert.Equal("named", Assert.IsType<Audited>(_injector.Invoke<IRepo>("named")).Name);
    }

    [Fact]
    public async Task DecoratorsOtherInputs_AreDeclared()
    {
        using var injector = new Injector();
        injector.Provide<IRepo, FakeRepo>();
        injector.Decorate<IRepo, Cached>();

        var report = await injector.ValidateAsync(runProviders: false, Token);

        Assert.Equal(["IRepo", "Db"], Assert.Single(report.Problems).Path);
        Assert.Empty(report.Unchecked);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void OpenDecorator_WrapsEveryRegistrationThatMeetsItsConstraints(bool isInAModule)
    {
        static void Register(Injector injector)
        {
            injector.ProvideAll(typeof(IJob<>), Lifetime.Transient);
            injector.ProvideTransient<IJob<int>, Count>("named");
            injector.Decorate(typeof(IJob<>), typeof(Retried<>));
        }

        if (isInAModule)
        {
            _injector.Use(Register);
        }
        else
        {
            Register(_injector);
        }

        Assert.Equal(
            [(typeof(Count), null), (typeof(Sum), null), (typeof(Count), "named")],
            _injector.InvokeAll<IJob<int>>().Select(Assert.IsType<Retried<int>>).Select(job => (job.Inner.GetType(), job.Name)));
        Assert.IsType<Tick>(Assert.IsType<Retried<long>>(_injector.Invoke<IJob<long>>()).Inner);
        Assert.IsType<Print>(_injector.Invoke<IJob<string>>());
    }

    [Fact]
    public void OpenDecoratorOnAScope_WrapsTheParentsServicesThereAlone()
    {
        _injector.Provide<IJob<long>, Tick>();
        using var scope = _injector.CreateScope();

        scope.Decorate(typeof(IJob<>), typeof(Retried<>));

        Assert.Same(_injector.Invoke<IJob<long>>(), Assert.IsType<Retried<long>>(scope.Invoke<IJob<long>>()).Inner);
    }

    [Fact]
    public void NothingToDecorate_IsAnError()
    {
        Assert.Throws<ServiceNotFoundException>(() => _injector.Decorate<IRepo, Cached>());
        Assert.Contains("IJob<>", Assert.Throws<ServiceNotFoundException>(() => _injector.Decorate(typeof(IJob<>), typeof(Retried<>))).Message);
    }

    internal sealed record Cached(Db Db, IRepo Inner) : IRepo;

    internal sealed record Audited(IRepo Inner, [ServiceKey] string? Name = null) : IRepo;

    internal sealed record Retried<T>(IJob<T> Inner, [ServiceKey] string? Name = null) : IJob<T>
        where T : struct;

    internal sealed class Count : IJob<int>;

    internal sealed class Sum : IJob<int>;

    internal sealed class Tick : IJob<long>;

    internal sealed class Print : IJob<string>;
}
