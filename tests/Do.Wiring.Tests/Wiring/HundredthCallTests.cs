using System.Diagnostics;

namespace Do.Wiring.Tests;

/// <summary>The hundredth call behaves like the first. A listener is process-wide, so these run alone.</summary>
[Collection(nameof(HundredthCallTests))]
[CollectionDefinition(nameof(HundredthCallTests), DisableParallelization = true)]
public sealed partial class HundredthCallTests
{
    private const int Calls = 101;

    private static bool _isFailing;

    private readonly Injector _injector = new();
    private readonly List<string> _log = [];

    public HundredthCallTests()
    {
        _isFailing = false;
        _injector.ProvideValue(_log);
        _injector.ProvideScoped<Conn>();
        _injector.ProvideScoped<Writer, OptionalLazy>("Lazy<Conn>?");
        _injector.ProvideScoped<Writer, LazyOptional>("Lazy<Conn?>");
        _injector.ProvideScoped<Writer, OptionalFunc>("Func<Conn>?");
        _injector.ProvideScoped<Writer, FuncOptional>("Func<Conn?>");
        _injector.ProvideTransient<WithEvent>();
        _injector.ProvideTransient<WithPartialProperty>();
        _injector.ProvideTransient<Takes<WithEvent>>();
        _injector.ProvideScoped<Takes<WithPartialProperty>>();
    }

    public static TheoryData<string> Writers => ["Lazy<Conn>?", "Lazy<Conn?>", "Func<Conn>?", "Func<Conn?>"];

    [Theory]
    [MemberData(nameof(Writers))]
    public void OptionalDeferredInput_IsDisposedAfterItsUser(string writer) => Assert.All(Enumerable.Range(0, Calls), _ =>
    {
        _log.Clear();
        using (var scope = _injector.CreateScope())
        {
            scope.Invoke<Writer>(writer).Open();
        }

        Assert.Equal(["Writer", "Conn"], _log);
    });

    [Theory]
    [MemberData(nameof(Writers))]
    public void OptionalDeferredInput_FollowsAScopesOverride(string writer) => Assert.All(Enumerable.Range(0, Calls), _ =>
    {
        using var scope = _injector.CreateScope();
        scope.Invoke<Writer>(writer).Open();
        var fake = new Conn(_log);

        scope.OverrideValue(fake);

        Assert.Same(fake, scope.Invoke<Writer>(writer).Open());
    });

    [Fact]
    public void EventInitializerThatThrows_IsWrappedWithItsPath() => AssertWrapped<WithEvent>();

    [Fact]
    public void PartialPropertyInitializerThatThrows_IsWrappedWithItsPath() => AssertWrapped<WithPartialProperty>();

    [Fact]
    public void TransientBuiltBeforeAnyoneListened_GivesItsSpans()
    {
        _injector.ProvideTransient<Db>();
        _injector.ProvideTransient<IRepo, SqlRepo>();
        _injector.ProvideTransient(i => new Api(i.Invoke<IRepo>()));
        Repeat(() => _injector.Invoke<Api>());
        using var listener = new ActivityListener
        {
            ShouldListenTo = source => source.Name == "Do",
            Sample = (ref _) => ActivitySamplingResult.AllData,
            ActivityStopped = span => _log.Add($"{span.GetTagItem("do.service")} in {span.Parent?.GetTagItem("do.service")}"),
        };
        ActivitySource.AddActivityListener(listener);

        _injector.Invoke<Api>();

        Assert.Equal(["Db in IRepo", "IRepo in Api", "Api in "], _log);
    }

    [Fact]
    public async Task TransientThatIsOnlySometimesDisposable_KeepsItsEdges()
    {
        var isDisposable = false;
        _injector.ProvideTransient<object>(i =>
        {
            var conn = i.Invoke<Conn>();
            return isDisposable ? new OptionalFunc(_log, () => conn) : new Db();
        });
        Repeat(() => Request<object>());
        isDisposable = true;
        using var scope = _injector.CreateScope();
        scope.Invoke<object>();
        _log.Clear();

        await scope.ShutdownAsync<Conn>(Token);

        Assert.Equal(["Writer", "Conn"], _log);
    }

    [Fact]
    public void DisposableOverADecoratedOne_StaysInUse()
    {
        _injector.ProvideTransient<IRepo>(_ => new DisposableRepo());
        _injector.Decorate<IRepo>((_, inner) => new WrappingRepo(inner));
        _injector.ProvideTransient<Command>();
        _injector.ProvideScoped<Takes<Command>>();

        Repeat(() =>
        {
            using var scope = _injector.CreateScope();
            Assert.Same(scope.Invoke<Takes<Command>>(), scope.Invoke<Takes<Command>>());
            Assert.Single(scope.GetBuilt<Command>());
        });
    }

    [Theory]
    [InlineData(0, false)]
    [InlineData(0, true)]
    [InlineData(Calls, false)]
    [InlineData(Calls, true)]
    public void ScopedServiceOverriddenDuringItsBuild_GoesToItsOwnCallerAlone(int earlierCalls, bool isInRoot)
    {
        var (builds, fake) = (0, new Db());
        Action? meanwhile = null;
        _injector.ProvideScoped(_ =>
        {
            builds++;
            meanwhile?.Invoke();
            return new Db();
        });
        _injector.ProvideScoped(Hide<object>(i => i.Invoke<Db>()));
        Enumerable.Range(0, earlierCalls).ToList().ForEach(_ => Request<object>());
        using var scope = _injector.CreateScope();
        meanwhile = () => (isInRoot ? _injector : scope).OverrideValue(fake);

        Assert.NotSame(fake, scope.Invoke<object>());

        Assert.Equal(earlierCalls + 1, builds);
        Assert.Same(fake, scope.Invoke<object>());
    }

    [Fact]
    public async Task LambdaThatInvokesInAFinallyBlock_EndsTheBuildThatFailed()
    {
        _injector.ProvideScoped(_ => Initialize(new Db()));
        _injector.ProvideScoped<object>(i =>
        {
            Db db;
            try
            {
                db = i.Invoke<Db>();
            }
            finally
            {
                i.Invoke<Conn>();
            }

            return db;
        });
        Repeat(() => Request<object>());
        var scope = _injector.CreateScope();

        _isFailing = true;
        var error = Assert.Throws<ProviderException>(() => scope.Invoke<object>());
        _isFailing = false;

        await scope.InvokeAsync<Db>(Token).AsTask().WaitAsync(TimeSpan.FromSeconds(20), Token);
        Assert.Equal(2, error.Path.Count);
    }

    private static void Repeat(Action call) => Enumerable.Range(0, Calls).ToList().ForEach(_ => call());

    private static Func<Injector, T> Hide<T>(Func<Injector, T> provider) => provider;

    private static T Initialize<T>(T value) => _isFailing ? throw new FormatException() : value;

    private void Request<T>()
        where T : notnull
    {
        using var scope = _injector.CreateScope();
        scope.Invoke<T>();
    }

    private void AssertWrapped<T>()
        where T : notnull => Repeat(() =>
    {
        _isFailing = true;
        var errors = new[] { Assert.Throws<ProviderException>(Request<Takes<T>>), Assert.Throws<ProviderException>(() => _injector.Invoke<T>()) };

        Assert.Equal([2, 1], errors.Select(error => error.Path.Count));
        Assert.All(errors, error => Assert.IsType<FormatException>(error.InnerException));
        _isFailing = false;
        Request<Takes<T>>();
    });

    internal sealed class Conn(List<string> log) : IDisposable
    {
        public void Dispose() => log.Add("Conn");
    }

    internal sealed record Command(IRepo Repo) : IDisposable
    {
        public void Dispose()
        {
        }
    }

    internal sealed class DisposableRepo : IRepo, IDisposable
    {
        public void Dispose()
        {
        }
    }

    internal sealed record WrappingRepo(IRepo Inner) : IRepo;

    internal abstract class Writer(List<string> log, Func<Conn?> open) : IDisposable
    {
        public Conn Open() => open()!;

        public void Dispose() => log.Add("Writer");
    }

    internal sealed class OptionalLazy(List<string> log, Lazy<Conn>? db = null) : Writer(log, () => db!.Value);

    internal sealed class LazyOptional(List<string> log, Lazy<Conn?> db) : Writer(log, () => db.Value);

    internal sealed class OptionalFunc(List<string> log, Func<Conn>? db = null) : Writer(log, db!);

    internal sealed class FuncOptional(List<string> log, Func<Conn?> db) : Writer(log, db);

    internal sealed class WithEvent
    {
        public event Action Changed = Initialize<Action>(() => { });

        public void Change() => Changed();
    }

    internal sealed partial class WithPartialProperty
    {
        public partial int Size { get; }

        public partial int Size { get => field; } = Initialize(1);
    }
}
