using Microsoft.Extensions.DependencyInjection;

namespace Do.Wiring.Tests;

/// <summary>Each input is tried on every path that builds with it.</summary>
public sealed class InputTests : IDisposable
{
    private readonly Injector _injector = new();
    private readonly Db _db = new();
    private readonly Db _replica = new();

    public InputTests()
    {
        _injector.ProvideValue(_db);
        _injector.ProvideValue("replica", _replica);
    }

    public void Dispose() => _injector.Dispose();

    [Fact]
    public async Task KeyAttributesWithoutAKey_TakeTheRegistrationsName()
    {
        _injector.ProvideValue("any string");
        _injector.Provide<Keyed>("replica");
        _injector.ProvideTransient<object, Keyed>("replica");
        _injector.ProvideTransient<KeyedLater>("replica");

        Assert.Equal(new(_replica, "replica", _db), _injector.Invoke<Keyed>("replica"));
        Assert.All(await EveryWayAsync<object>("replica"), built => Assert.Equal(new Keyed(_replica, "replica", _db), built));
        Assert.All(await EveryWayAsync<KeyedLater>("replica"), built => Assert.Equal((_replica, _replica, null), (built.Lazy.Value, built.Func(), built.Absent)));
    }

    [Fact]
    public void RegistrationWithoutAName_GivesTheUnnamedServiceAndNoKey()
    {
        NamedKey<MaybeKeyed>[] keys = [default, Key<MaybeKeyed>.Unique()];
        Array.ForEach(keys, key => _injector.Provide(key));

        Assert.All([.. _injector.InvokeAll<MaybeKeyed>(), _injector.Create<MaybeKeyed>()], built => Assert.Equal(new(_db), built));
    }

    [Fact]
    public void NameOfAnotherType_IsAnErrorThatSaysSo()
    {
        var key = Key<Keyed>.Named(Region.West);
        _injector.ProvideValue(Key<Db>.Named(Region.West), _db);
        _injector.Provide(key);

        Assert.Contains("'Name' takes the name of its registration as a string", Assert.ThrowsAny<InjectorException>(() => _injector.Invoke(key)).Message);
    }

    [Fact]
    public async Task RegisteredCollectionFuncOrLazy_WinsOverTheBuiltInMeaning()
    {
        var own = new Shapes(["a"], ["b"], () => _replica, new(_replica), () => _db);
        _injector.ProvideValue("secret", "not an origin");
        _injector.ProvideValue(own.List);
        _injector.ProvideValue(own.Array);
        _injector.ProvideValue(own.Func);
        _injector.ProvideValue(own.Lazy);
        _injector.ProvideValue("replica", own.Named);
        _injector.ProvideTransient<Shapes>();
        _injector.ProvideTransient<Takes<IReadOnlyList<string>>>();

        Assert.All([.. await EveryWayAsync<Shapes>(), _injector.Create<Shapes>()], built => Assert.Equal(own, built));
        Assert.All(await EveryWayAsync<Takes<IReadOnlyList<string>>>(), built => Assert.Same(own.List, built.Value));
    }

    [Fact]
    public async Task ArraysAndParams_GetTheMembers()
    {
        _injector.ProvideTransient<Arrays>();

        Assert.All([.. await EveryWayAsync<Arrays>(), _injector.Create<Arrays>()], built =>
        {
            Assert.All([built.Plain, built.Optional!, built.Rest], array => Assert.Equal([_db, _replica], array));
            Assert.Null(built.None);
        });
    }

    [Fact]
    public async Task OptionalArrayThatIsRegisteredEmpty_StaysEmpty()
    {
        _injector.ProvideValue<Mailer[]>([]);
        _injector.ProvideTransient<Arrays>();

        Assert.All([.. await EveryWayAsync<Arrays>(), _injector.Create<Arrays>()], built => Assert.Empty(built.None!));
    }

    [Fact]
    public void ConstructorForMicrosoftsContainer_IsChosen()
    {
        Assert.Same(_db, _injector.Create<Activated>().Db);
        Assert.Same(_db, _injector.Create<OnePublic>().Db);
    }

    [Fact]
    public async Task PrivateConstructorAndMembers_AreReached()
    {
        _injector.ProvideTransient<Closed<Db>>();
        _injector.ProvideTransient<Pocket>();

        Assert.All([.. await EveryWayAsync<Closed<Db>>(), _injector.Create<Closed<Db>>()], built => Assert.Equal([_db, _db, _replica, _db, _replica, _db], built.Parts));
        Assert.All(await EveryWayAsync<Pocket>(), built => Assert.Same(_db, built.Db));
    }

    [Fact]
    public void BlazorsInject_IsSetByFill()
    {
        var page = _injector.Fill(new Component());

        Assert.Equal((_db, _replica), (page.Db, page.Keyed));
    }

    private async Task<List<T>> EveryWayAsync<T>(NamedKey<T> key = default)
        where T : notnull => [await _injector.InvokeAsync(key, Token).Guarded(), .. Enumerable.Range(0, 3).Select(_ => _injector.Invoke(key))];

    internal sealed record Keyed([FromKeyedServices] Db Db, [ServiceKey] string Name, [FromKeyedServices(null)] Db Unnamed);

    internal sealed record KeyedLater([FromKeyedServices] Lazy<Db> Lazy, [FromKeyedServices] Func<Db> Func, [FromKeyedServices] Lazy<Mailer>? Absent);

    internal sealed record MaybeKeyed([FromKeyedServices] Db Db, [ServiceKey] string Name = "none", [ServiceKey] int? Number = null);

    internal sealed record Shapes(IReadOnlyList<string> List, string[] Array, Func<Db> Func, Lazy<Db> Lazy, [Named("replica")] Func<Db> Named);

    internal sealed record Arrays(Db[] Plain, Db[]? Optional, Mailer[]? None, params Db[] Rest);

    internal sealed class Activated
    {
        public Activated(Db first, Db second) => _ = (first, second);

        [ActivatorUtilitiesConstructor]
        public Activated(Db db) => Db = db;

        public Db? Db { get; }
    }

    internal sealed class OnePublic
    {
        public OnePublic(Db db) => Db = db;

        internal OnePublic()
        {
        }

        public Db? Db { get; }
    }

    internal abstract class Shell<T>
        where T : class, new()
    {
        protected T Inherited => Own;

        [Inject]
        private T Own { get; set; } = null!;
    }

    internal sealed class Closed<T> : Shell<T>
        where T : class, new()
    {
        private readonly T _given;

#pragma warning disable IDE0044, IDE0051 // The build suppresses these for [Inject], but dotnet format runs no suppressors.
        [Inject]
        private T? _field;

        [Inject]
        private Closed(in T given) => _given = given;
#pragma warning restore IDE0044, IDE0051

        [Named("replica")]
        public required T Required { get; init; }

        [Inject]
        public T? PrivateSetter { get; private set; }

        public object?[] Parts => [_given, _field, Own, Inherited, Required, PrivateSetter];

        [Inject, Named("replica")]
        private T Own { get; init; } = null!;
    }

    internal struct Pocket
    {
        [Inject]
        public Db Db { get; private set; }
    }

    internal sealed class Component : Microsoft.AspNetCore.Components.ComponentBase
    {
        [Microsoft.AspNetCore.Components.Inject]
        public Db Db { get; private set; } = null!;

        [Microsoft.AspNetCore.Components.Inject(Key = "replica")]
        public Db Keyed { get; set; } = null!;
    }
}
