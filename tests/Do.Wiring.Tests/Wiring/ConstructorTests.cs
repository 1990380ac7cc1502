using System.Diagnostics.CodeAnalysis;

namespace Do.Wiring.Tests;

public sealed class ConstructorTests : IDisposable
{
    private const string Awkward = "\"quoted\" \\ {braces}\n\u2028 */";

    private readonly Injector _injector = new();
    private readonly Db _db = new();

    public ConstructorTests() => _injector.ProvideValue(_db);

    public void Dispose() => _injector.Dispose();

    [Fact]
    public void MarkedOrOnlyAccessibleConstructor_IsChosen()
    {
        Assert.Same(_db, _injector.Create<Marked>().Db);
        Assert.Same(_db, _injector.Create<OnlyAccessible>().Db);
    }

    [Fact]
    public void StructsAndClosedGenerics_AreWired()
    {
        _injector.ProvideValue(8080);
        _injector.Provide<Port>();
        _injector.Provide<Takes<Port>>();
        _injector.Provide<Takes<Takes<Port>>>();

        Assert.Equal(8080, _injector.Invoke<Takes<Takes<Port>>>().Value.Value.Number);
    }

    [Fact]
    public void RequiredAndMarkedMembers_AreSet()
    {
        _injector.Provide<Db>("replica");
        _injector.Provide<Members>();

        var built = _injector.Invoke<Members>();

        Assert.All([built.Inherited, built.Field, built.Initial], member => Assert.Same(_db, member));
        Assert.Same(_injector.Invoke<Db>("replica"), built.Named);
        Assert.NotNull(built.KeepsItsOwn);
        Assert.Null(built.Unmarked);
        Assert.NotSame(_db, _injector.Create<SetsItsOwn>().Inherited);
    }

    [Fact]
    public void NamedParameters_TakeTheServiceWithAnEqualName()
    {
        Db text = new(), region = new(), number = new();
        _injector.ProvideValue(Awkward, text);
        _injector.ProvideValue(Key<Db>.Named(Region.West), region);
        _injector.ProvideValue(Key<Db>.Named(-1L), number);
        _injector.ProvideValue(Key<Db>.Named(-1), new Db());
        _injector.ProvideValue<IReadOnlyList<string>>("hosts", ["a"]);

        var built = _injector.Create<Names>();

        Assert.Equal([text, region, number], [built.Text, built.Region.Value, built.Number()]);
        Assert.Equal(["a"], built.Hosts);
    }

    [Fact]
    public async Task OptionalParameters_TakeTheirDefaults()
    {
        _injector.ProvideTransient<Defaults>();

        Assert.Equal(new(null, null), _injector.Invoke<Defaults>());
        Assert.Equal(new(null, null), await _injector.InvokeAsync<Defaults>(Token).Guarded());
    }

    [Fact]
    public async Task OptionalParameters_TakeServicesThatExist()
    {
        _injector.ProvideTransient<Defaults>();
        _injector.Provide<Mailer>();
        _injector.ProvideValue(new Port(1));
        _injector.ProvideValue("text");
        var expected = new Defaults(_injector.Invoke<Mailer>(), new Port(1), "text");

        Assert.Equal(expected, _injector.Invoke<Defaults>());
        Assert.Equal(expected, await _injector.InvokeAsync<Defaults>(Token).Guarded());
    }

    [Fact]
    public void OptionalService_ThatFailsToBuild_StillThrows()
    {
        _injector.Provide<Api>();

        Assert.Throws<ServiceNotFoundException>(() => _injector.Create<Takes<Api?>>());
    }

    [Fact]
    public void Collections_HoldEveryRegistration()
    {
        _injector.Provide<Db>("replica");
        Db[] all = [_db, _injector.Invoke<Db>("replica")];

        Assert.Equal(all, _injector.Create<Takes<IEnumerable<Db>>>().Value);
        Assert.Equal(all, _injector.Create<Takes<IReadOnlyList<Db>>>().Value);
        Assert.Empty(_injector.Create<Takes<IReadOnlyCollection<Mailer>>>().Value);
    }

    [Fact]
    public void LazyAndFunc_InvokeOnlyWhenRead()
    {
        _injector.Provide<Takes<Lazy<Mailer>>>();
        _injector.Provide<Takes<Func<Mailer>>>();
        var (lazy, func) = (_injector.Invoke<Takes<Lazy<Mailer>>>().Value, _injector.Invoke<Takes<Func<Mailer>>>().Value);

        _injector.ProvideTransient<Mailer>();

        Assert.Same(lazy.Value, lazy.Value);
        Assert.NotSame(func(), func());
    }

    [Fact]
    public void OptionalLazyAndFunc_AllowForAMissingService()
    {
        Assert.Null(_injector.Create<Takes<Lazy<Mailer>?>>().Value);
        Assert.Null(_injector.Create<Takes<Lazy<Port?>>>().Value.Value);
        Assert.Null(_injector.Create<Takes<Func<Mailer?>>>().Value());
        Assert.Same(_db, _injector.Create<Takes<Func<Db?>?>>().Value!());
    }

    [Fact]
    public void InjectorParameter_IsTheProvidersOwn()
    {
        _injector.Provide<Takes<Injector>>();
        var first = _injector.Invoke<Takes<Injector>>();
        Assert.Same(_db, first.Value.Invoke<Db>());

        // Only the injector that a provider receives records what is invoked through it.
        _injector.OverrideValue(new Db());

        Assert.NotSame(first, _injector.Invoke<Takes<Injector>>());
    }

    internal sealed class Marked
    {
        public Marked(Db first, Db second) => _ = (first, second);

        [Inject]
        internal Marked(in Db db) => Db = db;

        public Db? Db { get; }
    }

    internal sealed class OnlyAccessible(Db? db)
    {
        private OnlyAccessible()
            : this(null)
        {
        }

        public static OnlyAccessible Empty => new();

        public Db? Db => db;
    }

    internal abstract class Base
    {
        public required Db Inherited { get; init; }
    }

    internal sealed class Members : Base
    {
        public required Db Field;

        [Inject]
        public Db? Initial { get; init; }

        [Inject, Named("replica")]
        public Db Named { get; set; } = null!;

        [Inject]
        public Mailer? KeepsItsOwn { get; set; } = new();

        public Db? Unmarked { get; set; }
    }

    internal sealed class SetsItsOwn : Base
    {
        [SetsRequiredMembers]
        public SetsItsOwn() => Inherited = new();
    }

    internal sealed record Names([Named(Awkward)] Db Text, [Named(Region.West)] Lazy<Db> Region, [Named(-1L)] Func<Db> Number, [Named("hosts")] IReadOnlyList<string> Hosts);

    internal sealed record Defaults(
        Mailer? Mailer, Port? Port, string Text = Awkward, Region Region = Region.West, Region? Negative = (Region)(-1), int? Count = 2, long Least = long.MinValue,
        double Third = 1.0 / 3, double Undefined = double.NaN, float Tenth = 0.1f, decimal Price = -1.50m, char Quote = '\'', bool Flag = true, TimeSpan Time = default);
}
